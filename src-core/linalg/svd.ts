/**
 * Singular value decompositions, A = U diag(values) V^H with falling values, and what follows from them. O(mn min(m, n)).
 * Each answer is verified: on a cluster of values, CLAPACK 3.2's divide and conquer can be wrong with INFO = 0.
 */
import * as complexMatrix from './complex-matrix';
import { COMPLEX_WORK, lapack, lead, scratch, WORK } from './lapack/call';
import { columnRange, copy, scaleSides, transpose, zeros } from './matrix';
import { multiply, transposeTimes } from './product';
import { EPSILON, type ComplexMatrix, type Matrix } from './types';
import { columnsTurned, firstVerified, rowsTurned, turnedBack, turns } from './verify/retry';
import { areSingularValues, isSvd } from './verify/svd';

export interface SVD<Factor> {
  U: Factor;
  values: Float64Array;
  V: Factor;
}

/** LAPACK's letters for no vectors, min(m, n) of each, and all. */
type Job = 'N' | 'S' | 'A';
type Factors = SVD<complexMatrix.Dense>;

function byDriver(driver: 'gesdd' | 'gesvd', A: complexMatrix.Dense, job: Job): Factors | null {
  const { rows: m, cols: n } = A;
  const k = Math.min(m, n);
  // LAPACK leaves the square factor of an empty matrix as it finds it.
  const leadingIdentity = (rows: number, cols: number): complexMatrix.Dense => {
    const factor = job === 'N' ? zeros(0) : zeros(rows, cols);
    for (let i = 0; i < Math.min(factor.rows, factor.cols); i++) factor.data[i + i * rows] = 1;
    return 'im' in A ? complexMatrix.fromParts(factor) : factor;
  };
  const U = leadingIdentity(m, job === 'A' ? m : k);
  const W = leadingIdentity(job === 'A' ? n : k, n);
  const values = new Float64Array(k);
  const call = (): number => {
    const shared = [m, n, 'im' in A ? complexMatrix.copy(A) : copy(A), m, values, U, lead(U), W, lead(W)];
    if (driver === 'gesvd' && 'im' in A) return lapack('zgesvd', job, job, ...shared, COMPLEX_WORK, scratch(5 * k));
    if (driver === 'gesvd') return lapack('dgesvd', job, job, ...shared, WORK);
    if (!('im' in A)) return lapack('dgesdd', job, ...shared, WORK, scratch(8 * k));
    const room = job === 'N' ? 7 * k : k * Math.max(5 * k + 7, 2 * Math.max(m, n) + 2 * k + 1);
    return lapack('zgesdd', job, ...shared, COMPLEX_WORK, scratch(room), scratch(8 * k));
  };
  if (k > 0 && call() > 0) return null;
  return { U, values, V: 'im' in W ? complexMatrix.adjoint(W) : transpose(W) };
}

/**
 * Divide and conquer, and then the QR iteration: with vectors, since without them both drivers run the same code. Only
 * A's shorter side is turned, as a square matrix for the longer one may not fit the memory.
 */
function* attempts(A: complexMatrix.Dense, job: Job): Generator<Factors | null> {
  yield byDriver('gesdd', A, job);
  const withVectors = job === 'N' ? 'S' : job;
  yield byDriver('gesvd', A, withVectors);
  for (const Q of turns(Math.min(A.rows, A.cols))) {
    if (A.rows < A.cols) {
      const found = byDriver('gesvd', rowsTurned(A, Q), withVectors);
      yield found && { ...found, U: turnedBack(Q, found.U) };
    } else {
      const found = byDriver('gesvd', columnsTurned(A, Q), withVectors);
      yield found && { ...found, V: turnedBack(Q, found.V) };
    }
  }
}

function decompose(A: complexMatrix.Dense, job: Job): Factors {
  const isRight = (found: Factors): boolean => (job === 'N' ? areSingularValues(A, found.values) : isSvd(A, found));
  return firstVerified('SVD', attempts(A, job), isRight);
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
