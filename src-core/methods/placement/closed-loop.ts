import * as complexMatrix from '../../linalg/complex-matrix';
import { factorComplexLU } from '../../linalg/lu';
import { subtract } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import type { ComplexMatrix, Matrix } from '../../linalg/types';
import { allFinite } from '../../linalg/vector';

/** The record of an iterative method. */
export interface Iteration {
  iterations: number;
  /** The method's measure at the start and after each iteration. */
  history: number[];
  converged: boolean;
}

export function closeLoop(A: Matrix, B: Matrix, K: Matrix): Matrix {
  return subtract(A, multiply(B, K));
}

/** Each pole's condition number, the length of its row of X⁻¹ for unit eigenvectors X; null if they are dependent. */
export function poleConditionsOf(X: ComplexMatrix): Float64Array | null {
  const factors = factorComplexLU(X);
  if (factors.singular) return null;
  const lengths = complexMatrix.columnNorms(factors.solve(complexMatrix.identity(X.rows), true));
  return allFinite(lengths) ? lengths : null;
}
