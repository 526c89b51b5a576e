/** Matrices from the entries that files list. */
import { mapParts, type Dense } from '../linalg/complex-matrix';
import { transpose } from '../linalg/matrix';
import * as sparse from '../linalg/sparse/matrix';
import type { SparseMatrix } from '../linalg/types';
import type { Vector } from '../linalg/vector';
import { requireSparseSize } from './limits';
import { damaged } from './reader';

export type Symmetry = 'general' | 'symmetric' | 'skew-symmetric' | 'hermitian';

export function denseOf(rows: number, cols: number, re: Float64Array, im?: Float64Array): Dense {
  return im ? { rows, cols, re, im } : { rows, cols, data: re };
}

/** As `denseOf`, for entries that come row by row. */
export function denseByRows(rows: number, cols: number, re: Float64Array, im?: Float64Array): Dense {
  const turned = denseOf(cols, rows, re, im);
  return 'data' in turned ? transpose(turned) : mapParts(turned, transpose);
}

export const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** A growing list of entries, zero-based. */
export class Entries {
  private count = 0;
  private i: Int32Array;
  private j: Int32Array;
  private re: Float64Array;
  private im?: Float64Array;

  constructor(complex: boolean, capacity: number = 64) {
    this.i = new Int32Array(capacity);
    this.j = new Int32Array(capacity);
    this.re = new Float64Array(capacity);
    if (complex) this.im = new Float64Array(capacity);
  }

  /** Adds the mirror image too, unless the matrix is general. */
  put(i: number, j: number, re: number, im: number = 0, symmetry: Symmetry = 'general'): void {
    if (this.count === this.i.length) this.grow();
    this.i[this.count] = i;
    this.j[this.count] = j;
    if (this.im) this.im[this.count] = im;
    this.re[this.count++] = re;
    if (symmetry === 'general' || i === j) return;
    this.put(j, i, symmetry === 'skew-symmetric' ? -re : re, symmetry === 'symmetric' ? im : -im);
  }

  private grow(): void {
    const larger = <T extends Int32Array | Float64Array>(list: T): T => {
      const copy = new (list.constructor as new (length: number) => T)(2 * list.length + 64);
      copy.set(list);
      return copy;
    };
    [this.i, this.j, this.re] = [larger(this.i), larger(this.j), larger(this.re)];
    this.im &&= larger(this.im);
  }

  /** Moves every entry to the row and column that the lists give for its present ones. */
  renumber(rows: Vector, cols: Vector): this {
    for (let k = 0; k < this.count; k++) [this.i[k], this.j[k]] = [rows[this.i[k]], cols[this.j[k]]];
    return this;
  }

  toMatrix(rows: number, cols: number): SparseMatrix {
    const { count } = this;
    return sparse.fromTriplets(rows, cols, {
      i: this.i.subarray(0, count),
      j: this.j.subarray(0, count),
      values: this.re.subarray(0, count),
      imaginary: this.im?.subarray(0, count),
    });
  }
}

export interface CompressedColumns {
  rows: number;
  cols: number;
  starts: Vector;
  rowIndices: Vector;
  /** Absent for a pattern, whose entries are 1. */
  re?: Vector;
  im?: Vector;
  /** The number of the first row and entry: 0 unless given. */
  base?: number;
  symmetry?: Symmetry;
}

/** Checks every index. Rows need not be sorted, and the lists may be longer than the entries. */
export function fromCompressedColumns(stored: CompressedColumns, place: string): SparseMatrix {
  const { rows, cols, starts, rowIndices, re, im, base = 0, symmetry } = stored;
  if (!isCount(rows) || !isCount(cols)) damaged(place, `the size ${rows} × ${cols} is impossible`);
  requireSparseSize(`The matrix at ${place}`, rows, cols);
  if (starts.length !== cols + 1 || starts[0] !== base) damaged(place, 'the column pointers do not fit the size');
  for (let j = 0; j < cols; j++)
    if (!isCount(starts[j + 1] - starts[j])) damaged(place, `the pointer after column ${j + 1} is out of order`);
  const count = starts[cols] - base;
  if ([rowIndices, re, im].some((list) => list && list.length < count))
    damaged(place, `${count} entries are declared, but fewer are stored`);
  const entries = new Entries(im !== undefined, count);
  for (let j = 0; j < cols; j++) {
    for (let k = starts[j] - base; k < starts[j + 1] - base; k++) {
      const i = rowIndices[k] - base;
      if (!isCount(i) || i >= rows) damaged(place, `column ${j + 1} has an entry in row ${i + 1} of ${rows}`);
      entries.put(i, j, re ? re[k] : 1, im?.[k], symmetry);
    }
  }
  return entries.toMatrix(rows, cols);
}
