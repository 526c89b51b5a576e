/**
 * One generator of a Cauchy-like matrix, updated in place by the BLAS. Rows are contiguous, and every complex vector
 * here is interleaved, so that thousands of elimination steps convert nothing.
 */
import * as complexMatrix from '../../../linalg/complex-matrix';
import { currentBackend } from '../../../linalg/lapack/choose';
import type { Complex, ComplexMatrix } from '../../../linalg/types';

export type Pairs = Float64Array;

const ONE = Float64Array.of(1, 0);
const ZERO = Float64Array.of(0, 0);

export const pairAt = (x: Pairs, k: number): Complex => ({ re: x[2 * k], im: x[2 * k + 1] });

export function setPair(x: Pairs, k: number, { re, im }: Complex): void {
  x[2 * k] = re;
  x[2 * k + 1] = im;
}

/** In place. */
export function conjugatePairs(x: Pairs): Pairs {
  for (let k = 1; k < x.length; k += 2) x[k] = -x[k];
  return x;
}

/** In place. */
export function scalePairs(x: Pairs, { re, im }: Complex): Pairs {
  for (let k = 0; k < x.length; k += 2) {
    const a = x[k];
    x[k] = a * re - x[k + 1] * im;
    x[k + 1] = a * im + x[k + 1] * re;
  }
  return x;
}

/** Over whole pairs. Four partial sums keep the processor's adders busy. */
function sumOfSquares(x: Pairs, from: number, to: number): number {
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

export class Generator {
  readonly rows: number;
  /** The columns in use; the last ones may be dropped. */
  width: number;
  private readonly stride: number;
  private readonly data: Pairs;

  constructor({ rows, cols, re, im }: ComplexMatrix) {
    [this.rows, this.width, this.stride] = [rows, cols, cols];
    this.data = new Float64Array(2 * rows * cols);
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < cols; j++) setPair(this.data, j + i * cols, { re: re[i + j * rows], im: im[i + j * rows] });
  }

  /** A view. */
  row(i: number): Pairs {
    return this.data.subarray(2 * i * this.stride, 2 * (i * this.stride + this.width));
  }

  swapRows(i: number, j: number): void {
    const saved = this.row(i).slice();
    this.row(i).set(this.row(j));
    this.row(j).set(saved);
  }

  /** A copy of the last column, from row `from`. */
  lastColumn(from: number): Pairs {
    const x = new Float64Array(2 * (this.rows - from));
    for (let k = 0, at = 2 * (from * this.stride + this.width - 1); k < x.length; k += 2, at += 2 * this.stride) {
      x[k] = this.data[at];
      x[k + 1] = this.data[at + 1];
    }
    return x;
  }

  setLastColumn(from: number, x: Pairs): void {
    for (let k = 0, at = 2 * (from * this.stride + this.width - 1); k < x.length; k += 2, at += 2 * this.stride) {
      this.data[at] = x[k];
      this.data[at + 1] = x[k + 1];
    }
  }

  private multiply(flag: 'N' | 'T', from: number, x: Pairs, length: number): Pairs {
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
  times(from: number, x: Pairs): Pairs {
    return this.multiply('T', from, x, this.rows - from);
  }

  /** The sum of the rows from `from`, each times its weight. */
  combineRows(from: number, weights: Pairs): Pairs {
    return this.multiply('N', from, weights, this.width);
  }

  /** Adds the outer products column × row to the rows from `from`. */
  addProducts(from: number, ...products: [column: Pairs, row: Pairs][]): void {
    const height = this.rows - from;
    const count = products.length;
    if (height === 0 || this.width === 0) return;
    const [columns, rows] = [height, this.width].map((length, side) => {
      const joined = new Float64Array(2 * length * count);
      products.forEach((product, k) => joined.set(product[side].subarray(0, 2 * length), 2 * length * k));
      return joined;
    });
    const m = this.width;
    const n = height;
    const target = [this.data.subarray(2 * from * this.stride), this.stride];
    if (count === 1) currentBackend().call('zgeru', [m, n, ONE, rows, 1, columns, 1, ...target]);
    else currentBackend().call('zgemm', ['N', 'T', m, n, count, ONE, rows, m, columns, n, ONE, ...target]);
  }

  /** The index of the longest row from `from`. */
  longestRow(from: number): number {
    let best = from;
    let longest = -1;
    for (let i = from; i < this.rows; i++) {
      const square = sumOfSquares(this.data, 2 * i * this.stride, 2 * (i * this.stride + this.width));
      if (square > longest) [best, longest] = [i, square];
    }
    return best;
  }

  toMatrix(from: number, to: number): ComplexMatrix {
    return complexMatrix.matrixOf(to - from, this.width, (i, j) => pairAt(this.data, j + (from + i) * this.stride));
  }
}
