/**
 * Counts the negative eigenvalues of a symmetric band matrix by the changes of sign among its leading minors, which
 * elimination row by row with interchanges gives stably (Martin and Wilkinson, "Solution of symmetric and unsymmetric
 * band equations and the calculation of eigenvectors of band matrices", 1967). O(nr²) time and O(r²) memory.
 */
import { EPSILON, type SparseMatrix } from './types';
import { maxAbs } from './vector';

/** Writes the entries of row i, from column i - r to column i + r, into `row`, which holds zeros. */
export type BandRows = (i: number, row: Float64Array) => void;

export function halfBandwidth({ cols, columnStarts, rowIndices }: SparseMatrix): number {
  let r = 0;
  for (let j = 0; j < cols; j++)
    if (columnStarts[j] < columnStarts[j + 1])
      r = Math.max(r, j - rowIndices[columnStarts[j]], rowIndices[columnStarts[j + 1] - 1] - j);
  return r;
}

/** For order n and half-bandwidth r. A zero eigenvalue may count either way. */
export function countNegative(n: number, r: number, readRow: BandRows): number {
  const width = 2 * r + 1;
  // The last r rows of the triangular factor, each from its diagonal on. Those before the first row are the identity's.
  const above = Array.from({ length: r }, () => new Float64Array(width).fill(1, 0, 1));
  let row = new Float64Array(width);
  let negative = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < width; j++) row[j] = 0;
    readRow(i, row);
    let minorChangedSign = false;
    for (let k = 0; k < r; k++) {
      let pivot = above[k];
      if (Math.abs(row[0]) > Math.abs(pivot[0])) {
        if (Math.sign(row[0]) === Math.sign(pivot[0])) minorChangedSign = !minorChangedSign;
        above[k] = row;
        row = pivot;
        pivot = above[k];
      }
      const factor = row[0] / pivot[0];
      for (let j = 1; j < width; j++) row[j - 1] = row[j] - factor * pivot[j];
      row[width - 1] = 0;
    }
    row[0] ||= EPSILON ** 2 * maxAbs(row) || Number.MIN_VALUE;
    if (row[0] < 0) minorChangedSign = !minorChangedSign;
    if (minorChangedSign) negative++;
    if (r === 0) continue;
    const spare = above[0];
    for (let k = 1; k < r; k++) above[k - 1] = above[k];
    above[r - 1] = row;
    row = spare;
  }
  return negative;
}

/** Gives the number of eigenvalues of Kx = λMx below a level. M is positive definite, and by default the identity. */
export function bandCounter(K: SparseMatrix, M?: SparseMatrix): (level: number) => number {
  const r = Math.max(halfBandwidth(K), M ? halfBandwidth(M) : 0);
  const addRow = (A: SparseMatrix, factor: number, i: number, row: Float64Array): void => {
    for (let at = A.columnStarts[i]; at < A.columnStarts[i + 1]; at++)
      row[A.rowIndices[at] - i + r] += factor * A.values[at];
  };
  return (level) =>
    countNegative(K.rows, r, (i, row) => {
      addRow(K, 1, i, row);
      if (M) addRow(M, -level, i, row);
      else row[r] -= level;
    });
}
