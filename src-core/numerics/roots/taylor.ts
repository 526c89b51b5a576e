/**
 * A polynomial's value and derivatives by Horner's rule in 32 digits, so that terms may cancel.
 * O(n) a derivative.
 */
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import type { Polynomial } from '../polynomial';
import * as precise from '../precise/double-double';
import type { DoubleDouble } from '../precise/double-double';

export interface TaylorTerm {
  value: Complex;
  /**
   * The same term for the moduli of the coefficients and of the point. Rounding them moves `value`
   * by eps times this.
   */
  size: number;
}

interface Accumulator {
  re: DoubleDouble;
  im: DoubleDouble;
  size: number;
}

/** The power of two in units of which the variable is measured, so that its powers do not overflow. */
export function unitAt(s: Complex): number {
  return 2 ** Math.max(0, Math.round(Math.log2(complex.abs(s))));
}

/** The first `count` coefficients of p(s + uh)/uⁿ in powers of h, where u = `unitAt(s)` and n is the degree. */
export function taylorTerms(p: Polynomial, s: Complex, count: number): TaylorTerm[] {
  const unit = unitAt(s);
  const x = complex.scale(s, 1 / unit);
  const modulus = complex.abs(x);
  const constant = (value: number): Accumulator => ({
    re: precise.of(value),
    im: precise.of(0),
    size: Math.abs(value),
  });
  const timesXPlus = (a: Accumulator, b: Accumulator): Accumulator => ({
    re: precise.add(precise.subtract(precise.scale(a.re, x.re), precise.scale(a.im, x.im)), b.re),
    im: precise.add(precise.add(precise.scale(a.re, x.im), precise.scale(a.im, x.re)), b.im),
    size: a.size * modulus + b.size,
  });
  const terms = Array.from({ length: count }, () => constant(0));
  let weight = 1;
  for (const coefficient of p) {
    for (let j = count - 1; j > 0; j--) terms[j] = timesXPlus(terms[j], terms[j - 1]);
    terms[0] = timesXPlus(terms[0], constant(coefficient * weight));
    weight /= unit;
  }
  return terms.map(({ re, im, size }) => ({ value: complex.of(re.high, im.high), size }));
}
