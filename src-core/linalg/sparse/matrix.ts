/** Sparse matrices: assembly and conversion. Import as a namespace: `import * as sparse from`. */
import { requireDenseEntries } from '../../base/limits';
import {
  imaginaryPart as denseImaginaryPart,
  realPart as denseRealPart,
  fromParts,
  type Dense,
} from '../complex-matrix';
import { blockSizes, zeros } from '../matrix';
import { isSparse, type AnyMatrix, type Matrix, type RealMatrix, type SparseMatrix } from '../types';
import { asDoubles, sortedIndices, sum, vectorOf, type Vector } from '../vector';
import { accumulate } from './graph';

/** Entries by place, zero-based. */
export interface Triplets {
  i: Vector;
  j: Vector;
  values: Vector;
  imaginary?: Vector;
}

/** Insertion is quickest on the few entries that a column usually has. */
const MAX_BY_INSERTION = 48;

/** Sorts `keys[from..to)`, and the same range of each part with them; ties keep their order. */
function sortRange(keys: Int32Array, parts: Float64Array[], from: number, to: number): void {
  for (let k = from + 1; k < to; k++) {
    const key = keys[k];
    if (keys[k - 1] <= key) continue;
    if (to - from > MAX_BY_INSERTION) {
      const order = sortedIndices(keys.subarray(from, to));
      for (const list of [keys, ...parts])
        list.set(
          order.map((at) => list[from + at]),
          from,
        );
      return;
    }
    let at = k;
    for (; at > from && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
    for (const part of parts) {
      const value = part[k];
      for (let l = k; l > at; l--) part[l] = part[l - 1];
      part[at] = value;
    }
  }
}

/** Duplicates add up. Indices must be in range. O(entries + cols), unless a long column is out of order. */
export function fromTriplets(rows: number, cols: number, triplets: Triplets): SparseMatrix {
  const [i, j] = [triplets.i, triplets.j].map((list) => (list instanceof Int32Array ? list : new Int32Array(list)));
  const values = asDoubles(triplets.values);
  const imaginary = triplets.imaginary && asDoubles(triplets.imaginary);
  const total = values.length;
  const [rowIndices, ends, columnStarts] = [total, cols + 1, cols + 1].map((length) => new Int32Array(length));
  const re = new Float64Array(total);
  const im = imaginary && new Float64Array(total);
  for (let k = 0; k < total; k++) ends[j[k] + 1]++;
  accumulate(ends);
  for (let k = 0; k < total; k++) {
    const at = ends[j[k]]++;
    rowIndices[at] = i[k];
    re[at] = values[k];
    if (im) im[at] = imaginary![k];
  }
  const parts = im ? [re, im] : [re];
  let count = 0;
  for (let col = 0, k = 0; col < cols; col++) {
    sortRange(rowIndices, parts, k, ends[col]);
    for (let row = -1; k < ends[col]; k++) {
      const isNew = rowIndices[k] !== row;
      if (isNew) rowIndices[count++] = row = rowIndices[k];
      re[count - 1] = (isNew ? 0 : re[count - 1]) + re[k];
      if (im) im[count - 1] = (isNew ? 0 : im[count - 1]) + im[k];
    }
    columnStarts[col + 1] = count;
  }
  const cut = <T extends Int32Array | Float64Array>(list: T): T => (count < total ? (list.slice(0, count) as T) : list);
  return { rows, cols, columnStarts, rowIndices: cut(rowIndices), values: cut(re), ...(im && { imaginary: cut(im) }) };
}

export function toTriplets(A: SparseMatrix): Triplets {
  const j = new Int32Array(A.values.length);
  for (let col = 0; col < A.cols; col++) j.fill(col, A.columnStarts[col], A.columnStarts[col + 1]);
  return { i: A.rowIndices, j, values: A.values, imaginary: A.imaginary };
}

function doubled<T extends Int32Array | Float64Array>(list: T): T {
  const longer = new (list.constructor as new (length: number) => T)(2 * list.length);
  longer.set(list);
  return longer;
}

/** A real matrix from a function that calls `put` for each contribution, as in finite-element assembly. */
export function assemble(
  rows: number,
  cols: number,
  fill: (put: (i: number, j: number, value: number) => void) => void,
): SparseMatrix {
  const room = 8 * Math.min(rows, cols) + 8;
  let i = new Int32Array(room);
  let j = new Int32Array(room);
  let values = new Float64Array(room);
  let count = 0;
  fill((row, col, value) => {
    if (value === 0) return;
    if (count === values.length) [i, j, values] = [doubled(i), doubled(j), doubled(values)];
    i[count] = row;
    j[count] = col;
    values[count++] = value;
  });
  return fromTriplets(rows, cols, { i, j, values: values.subarray(0, count) });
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
        const top = sum(heights.slice(0, r));
        const left = sum(widths.slice(0, c));
        if (part) forEachEntry(part, (i, j, value) => put(top + i, left + j, value));
      }),
    ),
  );
}
