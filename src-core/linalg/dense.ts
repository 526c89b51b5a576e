/**
 * Operations on a dense matrix that may be real or complex. What is real stays real, and so costs
 * less.
 */
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import type { Dense } from './complex-matrix';
import { block, columnRange } from './matrix';
import { multiply } from './product';
import { complexSvd, svd, type SVD } from './svd';
import type { Complex, ComplexMatrix, ComplexVector, Matrix } from './types';

/** AB. */
export function multiplyDense(A: Dense, B: Dense): Dense {
  return 'data' in A && 'data' in B ? multiply(A, B) : complexMatrix.multiply(A, B);
}

export function denseSvd(A: Dense, full: boolean = false): SVD<Dense> {
  return 'im' in A ? complexSvd(A, full) : svd(A, full);
}

/** The columns from `left` up to, but without, `right`. */
export function denseColumns(A: Dense, left: number, right: number = A.cols): Dense {
  return 'im' in A ? complexMatrix.block(A, 0, A.rows, left, right) : columnRange(A, left, right);
}

/** The rows from `top` up to, but without, `bottom`. */
export function denseRows(A: Dense, top: number, bottom: number): Dense {
  return 'im' in A ? complexMatrix.block(A, top, bottom) : block(A, top, bottom);
}

/** A copy of the listed rows and columns, where null stands for all. It is real if its entries are. */
export function selectDense(A: Dense, rows: number[] | null, cols: number[] | null): Dense {
  return complexMatrix.realIfPossible(complexMatrix.select(A, rows, cols));
}

/** A grid of blocks as one matrix. It is real if its entries are. */
export function joinDense(grid: Dense[][]): Dense {
  return complexMatrix.realIfPossible(complexMatrix.fromBlocks(grid));
}

/** The real part, and then the imaginary part if the matrix is stored with one. */
export function storedParts(A: Dense): Matrix[] {
  return 'data' in A ? [A] : [complexMatrix.realPart(A), complexMatrix.imaginaryPart(A)];
}

/** A matrix of one column, on the vector's own storage. */
export const asColumn = (x: ComplexVector): ComplexMatrix => ({ rows: x.re.length, cols: 1, ...x });

export const rowAsList = (A: Dense, i: number): Complex[] => complex.toList(complexMatrix.block(A, i, i + 1));
