/**
 * What the tests of decompositions share. Each applies both sides of an identity to one seeded vector, the probe, which
 * takes O(n²) where multiplying the factors out would take O(n³). Every comparison is false for NaN.
 */
import { createRandom } from '../../base/random';
import { frobeniusNorm, type Dense } from '../complex-matrix';
import * as complexMatrix from '../complex-matrix';
import { subtract, zeros } from '../matrix';
import { EPSILON, type Matrix } from '../types';
import { vectorOf } from '../vector';

/**
 * The relative error that a right decomposition of order n stays below. LAPACK's own are a modest multiple of nε, and
 * its bidiagonal iterations stop at 100ε. The factors are empirical, and leave sound answers a margin of 50 or more.
 */
export const toleranceFor = (n: number): number => 200 * (n + 25) * EPSILON;

/** Below this size an answer holds subnormal numbers, whose errors are absolute. */
const MIN_SIZE = 1e-290;

/** A matrix's size, kept where it and its reciprocal are finite. */
export const bounded = (size: number): number => Math.min(Math.max(size, MIN_SIZE), Number.MAX_VALUE);

export const sizeOf = (A: Dense): number => bounded(frobeniusNorm(A));

let entries: Float64Array = new Float64Array(0);

/**
 * A column with entries of random sign, between 1/2 and 1 in modulus so that no column of a factor goes unseen. They
 * are divided by `size`, so that the product with a matrix of that size neither overflows nor underflows.
 */
export function probe(length: number, size: number): Matrix {
  if (entries.length < length) {
    const random = createRandom();
    entries = vectorOf(2 * length, () => (random.integer(2) - 0.5) * (1 + random.uniform()));
  }
  const x = zeros(length, 1);
  for (let i = 0; i < length; i++) x.data[i] = entries[i] / size;
  return x;
}

/** y += sign Ax. Four columns at a time take half as long as one. */
function addProduct(y: Float64Array, sign: number, a: Float64Array, x: Float64Array): void {
  const rows = y.length;
  let j = 0;
  for (; j + 4 <= x.length; j += 4) {
    const x0 = sign * x[j];
    const x1 = sign * x[j + 1];
    const x2 = sign * x[j + 2];
    const x3 = sign * x[j + 3];
    for (let i = 0, at = j * rows; i < rows; i++, at++) {
      y[i] += a[at] * x0 + a[at + rows] * x1 + (a[at + 2 * rows] * x2 + a[at + 3 * rows] * x3);
    }
  }
  for (; j < x.length; j++) {
    const factor = sign * x[j];
    for (let i = 0; i < rows; i++) y[i] += a[i + j * rows] * factor;
  }
}

/** y += sign A'x. */
function addTransposedProduct(y: Float64Array, sign: number, a: Float64Array, x: Float64Array): void {
  const rows = x.length;
  for (let j = 0; j < y.length; j++) {
    let total = 0;
    for (let i = 0; i < rows; i++) total += a[i + j * rows] * x[i];
    y[j] += sign * total;
  }
}

/** Ax for a column x, or A^H x. Unlike the general products it copies no matrix, which would cost more than the sums. */
export function act(A: Dense, x: Dense, adjoint: boolean = false): Dense {
  const add = adjoint ? addTransposedProduct : addProduct;
  const length = adjoint ? A.cols : A.rows;
  const a = 'im' in A ? A.re : A.data;
  const real = 'im' in x ? x.re : x.data;
  const y = zeros(length, 1);
  add(y.data, 1, a, real);
  if (!('im' in A || 'im' in x)) return y;
  const sign = adjoint ? -1 : 1;
  const im = new Float64Array(length);
  if ('im' in x) add(im, 1, a, x.im);
  if ('im' in A) add(im, sign, A.im, real);
  if ('im' in A && 'im' in x) add(y.data, -sign, A.im, x.im);
  return { rows: length, cols: 1, re: y.data, im };
}

/** diag(factors) x. */
export function weighted(x: Matrix, factors: ArrayLike<number>): Matrix {
  const y = zeros(x.rows, 1);
  for (let i = 0; i < x.rows; i++) y.data[i] = x.data[i] * factors[i];
  return y;
}

export function distance(x: Dense, y: Dense): number {
  return frobeniusNorm('im' in x || 'im' in y ? complexMatrix.subtract(x, y) : subtract(x, y));
}

/** Whether Q keeps the length of x, given their product, as it does if its columns are orthonormal. */
export function keepsLength(x: Dense, Qx: Dense): boolean {
  return Math.abs(frobeniusNorm(Qx) - frobeniusNorm(x)) <= toleranceFor(Qx.rows) * frobeniusNorm(x);
}
