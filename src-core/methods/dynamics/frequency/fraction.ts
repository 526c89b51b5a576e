/** The value of a ratio of polynomials, exact for the coefficients as given. O(n). */
import * as complex from '../../../linalg/complex';
import { EPSILON, type Complex } from '../../../linalg/types';
import type { Fraction } from '../../../models/transfer-function';
import { evaluatePolynomial, type Polynomial } from '../../../numerics/polynomial';
import { coefficientRounding } from '../../../numerics/roots/polynomial-roots';
import { taylorTerms, unitAt, type TaylorTerm } from '../../../numerics/roots/taylor';

export interface BoundedValue {
  value: Complex;
  /** How far rounding of the model's numbers can move the value, to first order. */
  error: number;
}

/** Plain arithmetic will do while the terms cancel by less than this factor. */
const MILD_CANCELLATION = 100;

/** p(s)/`unitAt(s)`ⁿ. */
function scaledValue(p: Polynomial, s: Complex): TaylorTerm {
  const size = evaluatePolynomial(p.map(Math.abs), complex.of(complex.abs(s))).re;
  const value = evaluatePolynomial(p, s);
  const weight = unitAt(s) ** (1 - p.length);
  const isPlain = size < 1e300 && weight > 1e-300 && size <= MILD_CANCELLATION * complex.abs(value);
  return isPlain ? { value: complex.scale(value, weight), size: size * weight } : taylorTerms(p, s, 1)[0];
}

/** Null at a pole: where the denominator vanishes to the rounding of its coefficients. */
export function evaluateFraction({ num, den }: Fraction, s: Complex): BoundedValue | null {
  const top = scaledValue(num, s);
  const bottom = scaledValue(den, s);
  const modulus = complex.abs(bottom.value);
  if (modulus <= (EPSILON / 2) * bottom.size) return null;
  const ratio = complex.divide(top.value, bottom.value);
  const error = coefficientRounding(num) * top.size + coefficientRounding(den) * bottom.size * complex.abs(ratio);
  const weight = unitAt(s) ** (num.length - den.length);
  return { value: complex.scale(ratio, weight), error: (error / modulus) * weight };
}
