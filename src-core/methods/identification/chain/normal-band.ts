/**
 * The normal matrix of a chain's equations, which is banded, and solves with matrices of its
 * pattern. All are O(n).
 */
import { bandPlace, solveBandInPlace, zeroBand, type BandMatrix } from '../../../linalg/band-solve';
import { column, fromColumns } from '../../../linalg/matrix';
import { transposed } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';

/** One equation reaches from the damper before a mass to the spring after it. */
const HALF_WIDTH = 7;

export const zeroChainBand = (slots: number): BandMatrix => zeroBand(slots, HALF_WIDTH);
export const placeInBand = (i: number, j: number): number => bandPlace(HALF_WIDTH, i, j);

/** A'A. */
export function normalBand(A: SparseMatrix): BandMatrix {
  const band = zeroChainBand(A.cols);
  const { data } = band;
  const { columnStarts: rowStarts, rowIndices: slots, values } = sparse.from(transposed(A));
  for (let row = 0; row < A.rows; row++) {
    const start = rowStarts[row];
    const end = rowStarts[row + 1];
    for (let p = start; p < end; p++) {
      for (let q = start; q < end; q++) data[placeInBand(slots[p], slots[q])] += values[p] * values[q];
    }
  }
  return band;
}

/**
 * Solves, for each right side, with the matrix that `change` makes of the band's entries. Null if
 * that is singular.
 */
export function solveChangedBand(
  { order, data }: BandMatrix,
  change: (value: number, i: number, j: number) => number,
  rightSides: Float64Array[],
): Float64Array[] | null {
  const changed = zeroChainBand(order);
  const entries = changed.data;
  for (let j = 0; j < order; j++) {
    const end = Math.min(order, j + HALF_WIDTH + 1);
    for (let i = Math.max(0, j - HALF_WIDTH); i < end; i++) {
      const at = placeInBand(i, j);
      entries[at] = change(data[at], i, j);
    }
  }
  const X = fromColumns(rightSides);
  return solveBandInPlace(changed, X.data) ? rightSides.map((_, k) => column(X, k)) : null;
}
