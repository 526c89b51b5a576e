/** Singular value decompositions, A = U diag(values) V^H with falling values, and what follows from them. O(mn min(m, n)). */
import * as complexMatrix from './complex-matrix';
import { COMPLEX_WORK, lapack, lapackOrRefuse, lead, scratch, WORK } from './lapack/call';
import { columnRange, copy, matrixOf, scaleSides, transpose } from './matrix';
import { multiply, transposeTimes } from './product';
import { EPSILON, type ComplexMatrix, type Matrix } from './types';

export interface SVD<Factor> {
  U: Factor;
  values: Float64Array;
  V: Factor;
}

const leadingIdentity = (rows: number, cols: number): Matrix => matrixOf(rows, cols, (i, j) => Number(i === j));

/** Divide and conquer first; on the rare matrix where that fails, the QR iteration. */
function decompose(A: complexMatrix.Dense, job: 'N' | 'S' | 'A'): SVD<complexMatrix.Dense> {
  const [m, n, k] = [A.rows, A.cols, Math.min(A.rows, A.cols)];
  const start = (rows: number, cols: number): complexMatrix.Dense => {
    const factor = job === 'N' ? leadingIdentity(0, 0) : leadingIdentity(rows, cols);
    return 'im' in A ? complexMatrix.fromParts(factor) : factor;
  };
  const [U, values, W] = [start(m, job === 'A' ? m : k), new Float64Array(k), start(job === 'A' ? n : k, n)];
  const rest = [m, values, U, lead(U), W, lead(W)];
  if (k > 0 && 'im' in A) {
    const room = job === 'N' ? 7 * k : k * Math.max(5 * k + 7, 2 * Math.max(m, n) + 2 * k + 1);
    if (lapack('zgesdd', job, m, n, complexMatrix.copy(A), ...rest, COMPLEX_WORK, scratch(room), scratch(8 * k)) > 0) {
      lapackOrRefuse('zgesvd', job, job, m, n, complexMatrix.copy(A), ...rest, COMPLEX_WORK, scratch(5 * k));
    }
  } else if (k > 0 && 'data' in A && lapack('dgesdd', job, m, n, copy(A), ...rest, WORK, scratch(8 * k)) > 0) {
    lapackOrRefuse('dgesvd', job, job, m, n, copy(A), ...rest, WORK);
  }
  return { U, values, V: 'im' in W ? complexMatrix.adjoint(W) : transpose(W) };
}

/** `full` makes U and V square. */
export function svd(A: Matrix, full: boolean = false): SVD<Matrix> {
  return decompose(A, full ? 'A' : 'S') as SVD<Matrix>;
}

export function complexSvd(A: complexMatrix.Dense, full: boolean = false): SVD<ComplexMatrix> {
  return decompose(complexMatrix.from(A), full ? 'A' : 'S') as SVD<ComplexMatrix>;
}

export function singularValues(A: complexMatrix.Dense): Float64Array {
  if (Math.min(A.rows, A.cols) === 1) return Float64Array.of(complexMatrix.frobeniusNorm(A));
  return decompose(A, 'N').values;
}

export function twoNorm(A: complexMatrix.Dense): number {
  return singularValues(A)[0] ?? 0;
}

/** κ₂; infinite for a matrix without full rank, and 1 for an empty one. */
export function conditionNumber(A: complexMatrix.Dense): number {
  const values = singularValues(A);
  if (values.length === 0) return 1;
  return values[values.length - 1] > 0 ? values[0] / values[values.length - 1] : Infinity;
}

/** How many of the falling `values` exceed `threshold`. */
export function rankAbove(values: Float64Array, threshold: number): number {
  return values.filter((value) => value > threshold).length;
}

const defaultTolerance = (A: Matrix): number => Math.max(A.rows, A.cols) * EPSILON;

/** An orthonormal basis of the null space; `tolerance` is relative to the largest singular value. */
export function nullSpace(A: Matrix, tolerance: number = defaultTolerance(A)): Matrix {
  const { values, V } = svd(A, A.rows < A.cols);
  return columnRange(V, rankAbove(values, tolerance * values[0]));
}

/** An orthonormal basis of the range; `tolerance` is relative to the largest singular value. */
export function rangeBasis(A: Matrix, tolerance: number = defaultTolerance(A)): Matrix {
  const { U, values } = svd(A);
  return columnRange(U, 0, rankAbove(values, tolerance * values[0]));
}

/** The X of least norm that minimises |AX - B|, dropping singular values below `tolerance` times the largest. */
export function leastSquares(
  A: Matrix,
  B: Matrix,
  tolerance: number = defaultTolerance(A),
): { X: Matrix; rank: number; values: Float64Array } {
  const { U, values, V } = svd(A);
  const rank = rankAbove(values, tolerance * values[0]);
  const inverses = values.map((value, k) => (k < rank ? 1 / value : 0));
  return { X: multiply(V, scaleSides(inverses, transposeTimes(U, B), null)), rank, values };
}
