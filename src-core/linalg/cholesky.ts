import * as complexMatrix from './complex-matrix';
import { lapack, lead } from './lapack/call';
import { entry, matrixOf } from './matrix';
import type { ComplexMatrix, Matrix } from './types';

/** The upper triangle of A, with zeros below. */
export function upperTriangle(A: Matrix, rows: number = A.rows): Matrix {
  return matrixOf(rows, A.cols, (i, j) => (i <= j ? entry(A, i, j) : 0));
}

/**
 * The upper triangular R with R'R = A, from A's upper triangle; null unless A is positive definite.
 * n³/3 operations.
 */
export function cholesky(A: Matrix): Matrix | null {
  const R = upperTriangle(A);
  return lapack('dpotrf', 'U', R.rows, R, lead(R)) === 0 ? R : null;
}

/** The upper triangular U with U^H U = A, from A's upper triangle; null unless A is positive definite. */
export function complexCholesky(A: complexMatrix.Dense): ComplexMatrix | null {
  const U = complexMatrix.mapParts(A, (part) => upperTriangle(part));
  return lapack('zpotrf', 'U', U.rows, U, lead(U)) === 0 ? U : null;
}
