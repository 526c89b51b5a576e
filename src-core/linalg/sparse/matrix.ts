/** Sparse matrices: assembly and conversion. Import as a namespace: `import * as sparse from`. */
import { requireDenseEntries } from '../../limits';
import {
  fromParts,
  imaginaryPart as denseImaginaryPart,
  realPart as denseRealPart,
  type Dense,
} from '../complex-matrix';
import { blockSizes, zeros } from '../matrix';
import { isSparse, type AnyMatrix, type Matrix, type RealMatrix, type SparseMatrix } from '../types';
import { sum, vectorOf, type Vector } from '../vector';

/** Entries by place, zero-based. */
export interface Triplets {
  i: Vector;
  j: Vector;
  values: Vector;
  imaginary?: Vector;
}

/** One stable pass of a counting sort: `order` rearranged by rising `keys[order[k]]`. */
function sortByKey(order: Int32Array, keys: Vector, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let k = 0; k < order.length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) sorted[next[keys[order[k]]]++] = order[k];
  return sorted;
}

/** Duplicates add up. Indices must be in range. O(entries + rows + cols). */
export function fromTriplets(rows: number, cols: number, { i, j, values, imaginary }: Triplets): SparseMatrix {
  const unsorted = new Int32Array(values.length).map((_, k) => k);
  const order = sortByKey(sortByKey(unsorted, i, rows), j, cols);
  const isNew = (k: number): boolean => k === 0 || i[order[k]] !== i[order[k - 1]] || j[order[k]] !== j[order[k - 1]];
  const columnStarts = new Int32Array(cols + 1);
  for (let k = 0; k < order.length; k++) if (isNew(k)) columnStarts[j[order[k]] + 1]++;
  for (let col = 0; col < cols; col++) columnStarts[col + 1] += columnStarts[col];
  const count = columnStarts[cols];
  const A: SparseMatrix = {
    rows,
    cols,
    columnStarts,
    rowIndices: new Int32Array(count),
    values: new Float64Array(count),
  };
  if (imaginary) A.imaginary = new Float64Array(count);
  for (let k = 0, at = -1; k < order.length; k++) {
    if (isNew(k)) A.rowIndices[++at] = i[order[k]];
    A.values[at] += values[order[k]];
    if (A.imaginary && imaginary) A.imaginary[at] += imaginary[order[k]];
  }
  return A;
}

export function toTriplets(A: SparseMatrix): Triplets {
  const j = new Int32Array(A.values.length);
  for (let col = 0; col < A.cols; col++) j.fill(col, A.columnStarts[col], A.columnStarts[col + 1]);
  return { i: A.rowIndices, j, values: A.values, imaginary: A.imaginary };
}

/** A real matrix from a function that calls `put` for each contribution, as in finite-element assembly. */
export function assemble(
  rows: number,
  cols: number,
  fill: (put: (i: number, j: number, value: number) => void) => void,
): SparseMatrix {
  const triplets = { i: [] as number[], j: [] as number[], values: [] as number[] };
  fill((i, j, value) => {
    if (value === 0) return;
    triplets.i.push(i);
    triplets.j.push(j);
    triplets.values.push(value);
  });
  return fromTriplets(rows, cols, triplets);
}

/** Visits the stored entries of a sparse matrix, or the nonzero ones of a dense one, column by column. */
export function forEachEntry(A: AnyMatrix, visit: (i: number, j: number, re: number, im: number) => void): void {
  if (isSparse(A)) {
    for (let j = 0; j < A.cols; j++) {
      for (let k = A.columnStarts[j]; k < A.columnStarts[j + 1]; k++) {
        visit(A.rowIndices[k], j, A.values[k], A.imaginary ? A.imaginary[k] : 0);
      }
    }
    return;
  }
  const [re, im] = 'im' in A ? [A.re, A.im] : [A.data, undefined];
  for (let j = 0, k = 0; j < A.cols; j++) {
    for (let i = 0; i < A.rows; i++, k++) if (re[k] !== 0 || (im && im[k] !== 0)) visit(i, j, re[k], im ? im[k] : 0);
  }
}

/** A itself if it is sparse already. */
export function from(A: AnyMatrix): SparseMatrix {
  if (isSparse(A)) return A;
  const [i, j, values, imaginary]: number[][] = [[], [], [], []];
  forEachEntry(A, (row, col, re, im) => {
    i.push(row);
    j.push(col);
    values.push(re);
    imaginary.push(im);
  });
  return fromTriplets(A.rows, A.cols, { i, j, values, imaginary: 'im' in A ? imaginary : undefined });
}

/** A itself if it is dense already. */
export function toDense(A: RealMatrix): Matrix {
  if (!isSparse(A)) return A;
  requireDenseEntries('The dense form of a sparse matrix', A.rows, A.cols);
  const dense = zeros(A.rows, A.cols);
  forEachEntry(A, (i, j, value) => (dense.data[i + j * A.rows] = value));
  return dense;
}

/** Dense, and complex only if A is. */
export function toAnyDense(A: AnyMatrix): Dense {
  if (!isSparse(A)) return A;
  return A.imaginary ? fromParts(toDense(realPart(A)), toDense(imaginaryPart(A))) : toDense(A);
}

export function realPart(A: AnyMatrix): RealMatrix {
  if (!isSparse(A)) return denseRealPart(A);
  return { rows: A.rows, cols: A.cols, columnStarts: A.columnStarts, rowIndices: A.rowIndices, values: A.values };
}

export function imaginaryPart(A: AnyMatrix): RealMatrix {
  if (!isSparse(A)) return denseImaginaryPart(A);
  return A.imaginary ? realPart({ ...A, values: A.imaginary }) : empty(A.rows, A.cols);
}

export function empty(rows: number, cols: number = rows): SparseMatrix {
  return fromTriplets(rows, cols, { i: [], j: [], values: [] });
}

export function diagonalMatrix(diagonal: Vector): SparseMatrix {
  const places = vectorOf(diagonal.length, (k) => k);
  return fromTriplets(diagonal.length, diagonal.length, { i: places, j: places, values: diagonal });
}

export function identity(order: number): SparseMatrix {
  return diagonalMatrix(new Float64Array(order).fill(1));
}

/** Joins a grid of real blocks, in which `null` stands for zeros. */
export function fromBlocks(grid: readonly (readonly (RealMatrix | null)[])[]): SparseMatrix {
  const [heights, widths] = blockSizes(grid);
  return assemble(sum(heights), sum(widths), (put) =>
    grid.forEach((line, r) =>
      line.forEach((part, c) => {
        const [top, left] = [sum(heights.slice(0, r)), sum(widths.slice(0, c))];
        if (part) forEachEntry(part, (i, j, value) => put(top + i, left + j, value));
      }),
    ),
  );
}
