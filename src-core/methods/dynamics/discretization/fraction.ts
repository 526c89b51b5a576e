/** A sampled channel as a ratio of polynomials in z. */
import { eigenvalues } from '../../../linalg/eigen';
import { multiply } from '../../../linalg/product';
import type { System } from '../../../models/system';
import type { Fraction } from '../../../models/transfer-function';
import {
  addPolynomials,
  multiplyPolynomials,
  padPolynomial,
  polynomialFromRoots,
  trimPolynomial,
  type Polynomial,
} from '../../../numerics/polynomial';

/**
 * The numerator is the denominator times the pulse response. The usual difference of two
 * characteristic polynomials would cancel all its digits at a short sample time.
 */
export function toFraction({ A, B, C, D }: System): Fraction {
  const den = polynomialFromRoots(eigenvalues(A));
  const pulses = [D.data[0]];
  for (let x = B; pulses.length < den.length; x = multiply(A, x)) pulses.push(multiply(C, x).data[0]);
  const num = den.map((_, k) => {
    let coefficient = 0;
    for (let j = 0; j <= k; j++) coefficient += pulses[j] * den[k - j];
    return coefficient;
  });
  return { num: trimPolynomial(num), den };
}

/** (z + 1)ⁿ p(c (z - 1)/(z + 1)), by Horner's rule, for a `p` of n + 1 coefficients. */
function substituteBilinear([leading, ...rest]: Polynomial, c: number): number[] {
  let total = [leading];
  let power = [1];
  for (const coefficient of rest) {
    power = multiplyPolynomials(power, [1, 1]);
    total = addPolynomials(multiplyPolynomials(total, [c, -c]), power, coefficient);
  }
  return total;
}

/** Substitutes s = c (z - 1)/(z + 1) in a proper fraction. The denominator comes out monic. */
export function tustinFraction({ num, den }: Fraction, c: number): Fraction {
  const top = substituteBilinear(padPolynomial(num, den.length), c);
  const bottom = substituteBilinear(den, c);
  const [leading] = bottom;
  return { num: top.map((value) => value / leading), den: bottom.map((value) => value / leading) };
}
