/** Square band matrices over a chain's slots, in the storage of LAPACK's dgbsv. */
import { lapack } from '../../../linalg/lapack/call';
import { fromColumns } from '../../../linalg/matrix';
import { transposed } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../../linalg/types';

/** One equation reaches from the damper before a mass to the spring after it. */
const WIDTH = 7;
const HEIGHT = 3 * WIDTH + 1;

export const bandPlace = (i: number, j: number): number => 2 * WIDTH + i - j + HEIGHT * j;

/** A'A. */
export function normalBand(A: SparseMatrix): Float64Array {
  const band = new Float64Array(HEIGHT * A.cols);
  const { columnStarts, rowIndices, values } = sparse.from(transposed(A));
  for (let row = 0; row < A.rows; row++)
    for (let p = columnStarts[row]; p < columnStarts[row + 1]; p++)
      for (let q = columnStarts[row]; q < columnStarts[row + 1]; q++)
        band[bandPlace(rowIndices[p], rowIndices[q])] += values[p] * values[q];
  return band;
}

/** Solves with the matrix whose entries are `entry` of those of `band`; null if it is singular. O(n). */
export function solveBand(
  band: Float64Array,
  entry: (value: number, i: number, j: number) => number,
  ...rights: Float64Array[]
): Float64Array[] | null {
  const n = band.length / HEIGHT;
  const factors = new Float64Array(band.length);
  for (let j = 0; j < n; j++)
    for (let i = Math.max(0, j - WIDTH); i < Math.min(n, j + WIDTH + 1); i++)
      factors[bandPlace(i, j)] = entry(band[bandPlace(i, j)], i, j);
  const X = fromColumns(rights);
  if (lapack('dgbsv', n, WIDTH, WIDTH, X.cols, factors, HEIGHT, new Int32Array(n), X, n) > 0) return null;
  return rights.map((_, k) => X.data.subarray(k * n, (k + 1) * n));
}
