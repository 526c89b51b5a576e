/**
 * Complex vectors and matrices stored as the BLAS takes them, with real and imaginary parts side by
 * side. They are for algorithms that make thousands of small updates in place, where converting at
 * each call would cost the most.
 */
import * as complexMatrix from './complex-matrix';
import { currentBackend } from './lapack/choose';
import type { Complex, ComplexMatrix } from './types';

/** A complex vector: entry k has its real part at 2k and its imaginary part at 2k + 1. */
export type Interleaved = Float64Array;

const ONE = Float64Array.of(1, 0);
const ZERO = Float64Array.of(0, 0);

export const pairAt = (x: Interleaved, k: number): Complex => ({ re: x[2 * k], im: x[2 * k + 1] });

export function setPair(x: Interleaved, k: number, { re, im }: Complex): void {
  x[2 * k] = re;
  x[2 * k + 1] = im;
}

/** In place. */
export function conjugatePairs(x: Interleaved): Interleaved {
  for (let k = 1; k < x.length; k += 2) x[k] = -x[k];
  return x;
}

/** In place. */
export function scalePairs(x: Interleaved, { re, im }: Complex): Interleaved {
  for (let k = 0; k < x.length; k += 2) {
    const a = x[k];
    x[k] = a * re - x[k + 1] * im;
    x[k + 1] = a * im + x[k + 1] * re;
  }
  return x;
}

/** Over whole pairs. Four partial sums keep the processor's adders busy. */
function sumOfSquares(x: Interleaved, from: number, to: number): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let at = from;
  for (; at + 3 < to; at += 4) {
    a += x[at] * x[at];
    b += x[at + 1] * x[at + 1];
    c += x[at + 2] * x[at + 2];
    d += x[at + 3] * x[at + 3];
  }
  return a + b + c + d + (at < to ? x[at] * x[at] + x[at + 1] * x[at + 1] : 0);
}

/** A complex matrix with contiguous rows. Its operations act on the rows from the index `from` on. */
export class InterleavedMatrix {
  readonly rows: number;
  /** The columns in use; the last ones may be dropped. */
  width: number;
  private readonly stride: number;
  private readonly data: Interleaved;

  constructor({ rows, cols, re, im }: ComplexMatrix) {
    this.rows = rows;
    this.width = cols;
    this.stride = cols;
    this.data = new Float64Array(2 * rows * cols);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        setPair(this.data, j + i * cols, { re: re[i + j * rows], im: im[i + j * rows] });
      }
    }
  }

  /** A view. */
  row(i: number): Interleaved {
    return this.data.subarray(2 * i * this.stride, 2 * (i * this.stride + this.width));
  }

  swapRows(i: number, j: number): void {
    const saved = this.row(i).slice();
    this.row(i).set(this.row(j));
    this.row(j).set(saved);
  }

  /** A copy of the last column, from row `from`. */
  lastColumn(from: number): Interleaved {
    const x = new Float64Array(2 * (this.rows - from));
    for (let k = 0, at = 2 * (from * this.stride + this.width - 1); k < x.length; k += 2, at += 2 * this.stride) {
      x[k] = this.data[at];
      x[k + 1] = this.data[at + 1];
    }
    return x;
  }

  setLastColumn(from: number, x: Interleaved): void {
    for (let k = 0, at = 2 * (from * this.stride + this.width - 1); k < x.length; k += 2, at += 2 * this.stride) {
      this.data[at] = x[k];
      this.data[at + 1] = x[k + 1];
    }
  }

  /** The BLAS reads by columns, and so sees the transpose of this matrix. */
  private multiply(flag: 'N' | 'T', from: number, x: Interleaved, length: number): Interleaved {
    const y = new Float64Array(2 * length);
    if (x.length === 0 || length === 0) return y;
    // OpenBLAS reads one entry past x.
    const padded = new Float64Array(x.length + 2);
    padded.set(x);
    const matrix = [this.data.subarray(2 * from * this.stride), this.stride];
    currentBackend().call('zgemv', [flag, this.width, this.rows - from, ONE, ...matrix, padded, 1, ZERO, y, 1]);
    return y;
  }

  /** The rows from `from`, times x. */
  times(from: number, x: Interleaved): Interleaved {
    return this.multiply('T', from, x, this.rows - from);
  }

  /** The sum of the rows from `from`, each times its weight. */
  combineRows(from: number, weights: Interleaved): Interleaved {
    return this.multiply('N', from, weights, this.width);
  }

  /** Adds the outer products column × row to the rows from `from`. */
  addProducts(from: number, ...products: { column: Interleaved; row: Interleaved }[]): void {
    const m = this.width;
    const n = this.rows - from;
    const count = products.length;
    if (m === 0 || n === 0) return;
    const rows = new Float64Array(2 * m * count);
    const columns = new Float64Array(2 * n * count);
    products.forEach(({ column, row }, k) => {
      rows.set(row.subarray(0, 2 * m), 2 * m * k);
      columns.set(column.subarray(0, 2 * n), 2 * n * k);
    });
    const target = [this.data.subarray(2 * from * this.stride), this.stride];
    const blas = currentBackend();
    if (count === 1) blas.call('zgeru', [m, n, ONE, rows, 1, columns, 1, ...target]);
    else blas.call('zgemm', ['N', 'T', m, n, count, ONE, rows, m, columns, n, ONE, ...target]);
  }

  /** The index of the longest row from `from`. */
  longestRow(from: number): number {
    let best = from;
    let longest = -1;
    for (let i = from; i < this.rows; i++) {
      const square = sumOfSquares(this.data, 2 * i * this.stride, 2 * (i * this.stride + this.width));
      if (square > longest) {
        best = i;
        longest = square;
      }
    }
    return best;
  }

  toMatrix(from: number, to: number): ComplexMatrix {
    return complexMatrix.matrixOf(to - from, this.width, (i, j) => pairAt(this.data, j + (from + i) * this.stride));
  }
}
