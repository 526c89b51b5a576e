/**
 * A system's response at one point, with a bound on its error that does not depend on the units of
 * the states. The solution of (sI - A)X = B is refined until it is exact for entries within
 * rounding of the given ones (Skeel, "Iterative refinement implies numerical stability for Gaussian
 * elimination", 1980), so a tiny response keeps its digits. The bound is |Y|'(|R| + eps
 * (|sI| + |A|)|X| + eps |B|), with Y' = C(sI - A)⁻¹ and the residual R. O(n³).
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { add, matrixOf, scale, shift, transpose } from '../../../linalg/matrix';
import { mapEntries } from '../../../linalg/operations';
import { multiply, transposeTimes } from '../../../linalg/product';
import { EPSILON, type Complex, type ComplexMatrix, type Matrix } from '../../../linalg/types';
import { allFinite } from '../../../linalg/vector';
import type { Model } from '../../../models/model';
import type { System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { balancedForm } from '../realization/balanced-form';
import { evaluateFraction } from './fraction';

export interface BoundedResponse {
  value: ComplexMatrix;
  /**
   * For each entry: how far the solve, and rounding of the model's numbers, can have moved it, to
   * first order.
   */
  error: Matrix;
  /** dG/ds. */
  slope(): ComplexMatrix;
}

/** A model's entries are themselves computed, so each may be off by a few roundings. */
const ENTRY_ROUNDING = 2 * EPSILON;
/** The bound is of first order, so a value is trusted only where it exceeds this many times the bound. */
export const ROUNDING_ALLOWANCE = 4;
/** One step usually does; if these do not, the bound includes what is left. */
const MAX_REFINEMENTS = 4;

const absolute = (X: Matrix): Matrix => mapEntries(X, Math.abs);

/** Null at a pole, and where the solution overflows. */
export function boundedResponse({ A, B, C, D }: System, s: Complex): BoundedResponse | null {
  const shifted = complexMatrix.shift(scale(A, -1), s);
  const factors = factorComplexLU(shifted);
  if (factors.singular) return null;
  const sizeOfShifted = shift(absolute(A), complex.abs(s));
  const Y = factors.solve(transpose(C), true);
  const sizeOfY = complexMatrix.moduli(Y);
  let X = factors.solve(B);

  for (let step = 0; allFinite(X.re) && allFinite(X.im); step++) {
    const residual = complexMatrix.subtract(B, complexMatrix.multiply(shifted, X));
    const sizeOfX = complexMatrix.moduli(X);
    const throughAandB = transposeTimes(sizeOfY, add(multiply(sizeOfShifted, sizeOfX), absolute(B)));
    const throughAllEntries = add(add(throughAandB, multiply(absolute(C), sizeOfX)), absolute(D));
    const roundingError = scale(throughAllEntries, ENTRY_ROUNDING);
    const solveError = transposeTimes(sizeOfY, complexMatrix.moduli(residual));
    const isRefined = solveError.data.every((error, k) => error <= roundingError.data[k]);
    if (isRefined || step === MAX_REFINEMENTS) {
      return {
        value: complexMatrix.add(complexMatrix.multiply(C, X), D),
        error: add(roundingError, solveError),
        slope: () => complexMatrix.scale(complexMatrix.multiply(complexMatrix.adjoint(Y), X), complex.of(-1)),
      };
    }
    X = complexMatrix.add(X, factors.solve(residual));
  }
  return null;
}

/** The same for any dense model. A transfer function is evaluated on its own coefficients. */
export function boundedValues(model: Model, s: Complex): Omit<BoundedResponse, 'slope'> | null {
  if (model.kind !== 'transfer-function') return boundedResponse(balancedForm(model), s);
  const values = fractions(model).map((row) => row.map((fraction) => evaluateFraction(fraction, s)));
  if (values.flat().includes(null)) return null;
  return {
    value: complexMatrix.matrixOf(values.length, values[0].length, (i, j) => values[i][j]!.value),
    error: matrixOf(values.length, values[0].length, (i, j) => values[i][j]!.error),
  };
}
