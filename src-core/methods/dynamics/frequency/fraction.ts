/** The value of a ratio of polynomials, exact for the coefficients as given. O(n). */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { EPSILON, type Complex } from '../../../linalg/types';
import type { Fraction } from '../../../models/transfer-function';
import { evaluatePolynomial, sizeOfTerms, type Polynomial } from '../../../numerics/polynomial';
import { coefficientRounding } from '../../../numerics/roots/polynomial-roots';
import { taylorTerms, unitAt, type TaylorTerm } from '../../../numerics/roots/taylor';
import { pointwise, type Evaluator } from './evaluator';

export interface BoundedValue {
  value: Complex;
  /** How far rounding of the model's numbers can move the value, to first order. */
  error: number;
}

/** Plain arithmetic will do while the terms cancel by less than this factor. */
const MILD_CANCELLATION = 100;

/** p(s)/`unitAt(s)`ⁿ, in 32 digits where its terms cancel or its powers leave the range of numbers. */
function scaledValue(p: Polynomial, s: Complex): TaylorTerm {
  const size = sizeOfTerms(p, s);
  const value = evaluatePolynomial(p, s);
  const weight = unitAt(s) ** (1 - p.length);
  const isInRange = size < 1e300 && weight > 1e-300;
  const cancelsLittle = size <= MILD_CANCELLATION * complex.abs(value);
  if (isInRange && cancelsLittle) return { value: complex.scale(value, weight), size: size * weight };
  return taylorTerms(p, s, 1)[0];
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

/** Evaluates a transfer matrix on its own coefficients. */
export function hornerEvaluator(entries: Fraction[][]): Evaluator {
  const outputs = entries.length;
  const inputs = entries[0].length;
  return pointwise(outputs, inputs, (s) =>
    complexMatrix.matrixOf(outputs, inputs, (i, j) => evaluateFraction(entries[i][j], s)?.value ?? complex.of(NaN)),
  );
}
