/** A sampled channel as a ratio of polynomials in z. */
import { eigenvalues } from '../../../linalg/eigen';
import { multiply } from '../../../linalg/product';
import type { System } from '../../../models/system';
import type { Fraction } from '../../../models/transfer-function';
import {
  addPolynomials,
  multiplyPolynomials,
  polynomialFromRoots,
  trimPolynomial,
  type Polynomial,
} from '../../../numerics/polynomial';

/**
 * The numerator is the denominator times the pulse response. The usual difference of two characteristic polynomials
 * would cancel all its digits at a short sample time.
 */
export function toFraction({ A, B, C, D }: System): Fraction {
  const den = polynomialFromRoots(eigenvalues(A));
  const pulses = [D.data[0]];
  for (let x = B; pulses.length < den.length; x = multiply(A, x)) pulses.push(multiply(C, x).data[0]);
  return {
    num: trimPolynomial(
      den.map((_, k) => pulses.slice(0, k + 1).reduce((total, pulse, j) => total + pulse * den[k - j], 0)),
    ),
    den,
  };
}

/** Substitutes s = c (z - 1)/(z + 1) in a proper fraction. */
export function tustinFraction({ num, den }: Fraction, c: number): Fraction {
  const substitute = (p: Polynomial): number[] => {
    const padded = [...new Array<number>(den.length - p.length).fill(0), ...p];
    let total = [padded[0]];
    let power = [1];
    for (const coefficient of padded.slice(1)) {
      power = multiplyPolynomials(power, [1, 1]);
      total = addPolynomials(multiplyPolynomials(total, [c, -c]), power, coefficient);
    }
    return total;
  };
  const bottom = substitute(den);
  return { num: substitute(num).map((value) => value / bottom[0]), den: bottom.map((value) => value / bottom[0]) };
}
