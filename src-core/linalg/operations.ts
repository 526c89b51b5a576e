/** Operations on real matrices that may be dense or sparse. What is sparse stays sparse. */
import { moduli } from './complex-matrix';
import * as dense from './matrix';
import { multiply } from './product';
import { accumulate, haveOnePattern } from './sparse/graph';
import * as sparse from './sparse/matrix';
import { isSparse, sizeText, type AnyMatrix, type Matrix, type RealMatrix, type SparseMatrix } from './types';
import { addScaledInPlace, maxAbs, norm, type Vector } from './vector';

/** The stored entries, in the matrix's own order. */
export function storedValues(A: RealMatrix): Float64Array {
  return isSparse(A) ? A.values : A.data;
}

export function isZero(A: RealMatrix | undefined): boolean {
  return !A || storedValues(A).every((value) => value === 0);
}

/** AX, in O(entries of A × columns of X). */
export function apply(A: RealMatrix, X: Matrix): Matrix {
  if (!isSparse(A)) return multiply(A, X);
  if (A.cols !== X.rows) throw new Error(`Cannot multiply ${sizeText(A)} by ${sizeText(X)}`);
  const { columnStarts, rowIndices, values } = A;
  const Y = dense.zeros(A.rows, X.cols);
  for (let col = 0; col < X.cols; col++) {
    const x = dense.column(X, col);
    const y = dense.column(Y, col);
    for (let j = 0; j < A.cols; j++) {
      const factor = x[j];
      for (let k = columnStarts[j], end = columnStarts[j + 1]; k < end; k++) y[rowIndices[k]] += values[k] * factor;
    }
  }
  return Y;
}

export function applyToVector(A: RealMatrix, x: Float64Array): Float64Array {
  return apply(A, { rows: x.length, cols: 1, data: x }).data;
}

export function transposed(A: SparseMatrix): SparseMatrix;
export function transposed(A: RealMatrix): RealMatrix;
export function transposed(A: RealMatrix): RealMatrix {
  if (!isSparse(A)) return dense.transpose(A);
  const count = A.values.length;
  const columnStarts = new Int32Array(A.rows + 1);
  const rowIndices = new Int32Array(count);
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) columnStarts[A.rowIndices[k] + 1]++;
  const next = accumulate(columnStarts).slice();
  for (let j = 0; j < A.cols; j++) {
    for (let k = A.columnStarts[j]; k < A.columnStarts[j + 1]; k++) {
      const at = next[A.rowIndices[k]]++;
      rowIndices[at] = j;
      values[at] = A.values[k];
    }
  }
  return { rows: A.cols, cols: A.rows, columnStarts, rowIndices, values };
}

/** A + factor B, by merging their columns. */
function addSparse(A: SparseMatrix, factor: number, B: SparseMatrix): SparseMatrix {
  if (haveOnePattern(A, B)) {
    const values = A.values.slice();
    addScaledInPlace(values, factor, B.values);
    return { ...A, values };
  }
  const room = A.values.length + B.values.length;
  const columnStarts = new Int32Array(A.cols + 1);
  const rowIndices = new Int32Array(room);
  const values = new Float64Array(room);
  let count = 0;
  for (let j = 0, a = 0, b = 0; j < A.cols; j++) {
    for (const endA = A.columnStarts[j + 1], endB = B.columnStarts[j + 1]; a < endA || b < endB; count++) {
      const rowA = a < endA ? A.rowIndices[a] : A.rows;
      const rowB = b < endB ? B.rowIndices[b] : A.rows;
      rowIndices[count] = Math.min(rowA, rowB);
      values[count] = (rowA <= rowB ? A.values[a++] : 0) + (rowB <= rowA ? factor * B.values[b++] : 0);
    }
    columnStarts[j + 1] = count;
  }
  return { ...A, columnStarts, rowIndices: rowIndices.slice(0, count), values: values.slice(0, count) };
}

/** Σ factor × matrix, sparse whatever the terms are. The pattern is the union of theirs, even where a factor is 0. */
export function sparseCombination(...terms: [factor: number, matrix: RealMatrix][]): SparseMatrix {
  if (terms.length === 1) {
    const A = sparse.from(terms[0][1]);
    const values = new Float64Array(A.values.length);
    addScaledInPlace(values, terms[0][0], A.values);
    return { ...A, values };
  }
  const half = Math.ceil(terms.length / 2);
  const [factor, B] = terms.length - half === 1 ? terms[half] : [1, sparseCombination(...terms.slice(half))];
  return addSparse(sparseCombination(...terms.slice(0, half)), factor, sparse.from(B));
}

/** Σ factor × matrix: dense if any term is. */
export function combination(...terms: [factor: number, matrix: RealMatrix][]): RealMatrix {
  if (terms.every(([, A]) => isSparse(A))) return sparseCombination(...terms);
  const start = dense.zeros(terms[0][1].rows, terms[0][1].cols);
  return terms.reduce((total, [factor, A]) => dense.add(total, sparse.toDense(A), factor), start);
}

/** A matrix of the same form, with a function applied to each stored entry. */
export function mapEntries<T extends RealMatrix>(A: T, change: (value: number, i: number, j: number) => number): T {
  if (!isSparse(A)) return dense.matrixOf(A.rows, A.cols, (i, j) => change(dense.entry(A, i, j), i, j)) as T;
  const values = new Float64Array(A.values.length);
  let k = 0;
  sparse.forEachEntry(A, (i, j, value) => (values[k++] = change(value, i, j)));
  return { ...A, values };
}

/** diag(d) A diag(d). */
export function scaleSymmetrically<T extends RealMatrix>(A: T, d: Vector): T {
  return mapEntries(A, (value, i, j) => value * (d[i] * d[j]));
}

export function diagonalOf(A: RealMatrix): Float64Array {
  if (!isSparse(A)) return dense.diagonal(A);
  const diagonal = new Float64Array(Math.min(A.rows, A.cols));
  sparse.forEachEntry(A, (i, j, value) => {
    if (i === j) diagonal[i] = value;
  });
  return diagonal;
}

/** The Frobenius norm. */
export function normOf(A: RealMatrix): number {
  return norm(storedValues(A));
}

/** The largest column sum. */
export function oneNormOf(A: AnyMatrix): number {
  if ('data' in A) return dense.oneNorm(A);
  if (!isSparse(A)) return dense.oneNorm(moduli(A));
  const { cols, columnStarts, values, imaginary } = A;
  let largest = 0;
  for (let j = 0, k = 0; j < cols; j++) {
    let total = 0;
    for (; k < columnStarts[j + 1]; k++) total += imaginary ? Math.hypot(values[k], imaginary[k]) : Math.abs(values[k]);
    largest = Math.max(largest, total);
  }
  return largest;
}

/** True if no entry of A - A' passes `tolerance` times the largest entry of A. */
export function isSymmetric(A: RealMatrix, tolerance: number = 1e-12): boolean {
  if (A.rows !== A.cols) return false;
  const T = transposed(A);
  const limit = tolerance * maxAbs(storedValues(A));
  if (!isSparse(A) || !isSparse(T)) {
    addScaledInPlace(storedValues(T), -1, storedValues(A));
    return maxAbs(storedValues(T)) <= limit;
  }
  // Both columns have rising rows, so they are merged.
  for (let j = 0, a = 0, t = 0; j < A.cols; j++) {
    while (a < A.columnStarts[j + 1] || t < T.columnStarts[j + 1]) {
      const rowA = a < A.columnStarts[j + 1] ? A.rowIndices[a] : A.rows;
      const rowT = t < T.columnStarts[j + 1] ? T.rowIndices[t] : A.rows;
      if (!(Math.abs((rowA <= rowT ? A.values[a++] : 0) - (rowT <= rowA ? T.values[t++] : 0)) <= limit)) return false;
    }
  }
  return true;
}
