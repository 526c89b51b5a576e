/**
 * The most independent columns of a complex matrix, by QR with column pivoting. Q is not formed.
 * O(mn min(m, n)).
 */
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import { COMPLEX_WORK, lapack, scratch } from './lapack/call';
import type { ComplexMatrix } from './types';
import { indices } from './vector';

/**
 * `order` lists min(m, n) columns, each the farthest from the span of those before it, and `pivots`
 * holds those distances. A must not be empty, and is overwritten.
 */
export function pivotColumnsInPlace(A: ComplexMatrix): { order: number[]; pivots: number[] } {
  const count = Math.min(A.rows, A.cols);
  const columnsFromOne = new Int32Array(A.cols);
  const tau = complex.zeroVector(count);
  lapack('zgeqp3', A.rows, A.cols, A, A.rows, columnsFromOne, tau, COMPLEX_WORK, scratch(2 * A.cols));
  return {
    order: indices(count).map((k) => columnsFromOne[k] - 1),
    pivots: indices(count).map((k) => complex.abs(complexMatrix.entry(A, k, k))),
  };
}
