/**
 * Matrices in more than double precision, each the unevaluated sum of two. For residuals and closed
 * loops, whose terms cancel. Up to `PRECISE_ORDER` all has about 32 digits, at 25 times the
 * operations. A larger product has about 22, from three plain ones (Ozaki, Ogita, Oishi and Rump,
 * "Error-free transformations of matrix multiplication by using fast routines of matrix
 * multiplication and its applications", 2012).
 */
import * as dense from '../../linalg/matrix';
import * as product from '../../linalg/product';
import type { Matrix } from '../../linalg/types';
import { maxAbs, reciprocals } from '../../linalg/vector';
import * as scalar from './double-double';
import { productError, sumError, type DoubleDouble } from './double-double';

export interface PreciseMatrix {
  /** The nearest doubles. */
  high: Matrix;
  low: Matrix;
}

export type Operand = Matrix | PreciseMatrix;

/** Up to this order a product or a factorisation in 32 digits takes about a millisecond. */
export const PRECISE_ORDER = 40;

export function of(A: Operand): PreciseMatrix {
  return 'high' in A ? A : { high: A, low: dense.zeros(A.rows, A.cols) };
}

/**
 * Applies to both parts a linear operation that rounds nothing, such as cutting, or scaling by
 * powers of two.
 */
export function mapParts(A: Operand, operation: (part: Matrix) => Matrix): PreciseMatrix {
  const { high, low } = of(A);
  return { high: operation(high), low: operation(low) };
}

export const transpose = (A: Operand): PreciseMatrix => mapParts(A, dense.transpose);

export const negate = (A: Operand): PreciseMatrix => mapParts(A, (part) => dense.scale(part, -1));

/** A + factor B, for a factor that is plus or minus a power of two. */
export function add(A: Operand, B: Operand, factor: number = 1): PreciseMatrix {
  const a = of(A);
  const b = of(B);
  const { high, low } = mapParts(a, dense.copy);
  for (let k = 0; k < high.data.length; k++) {
    const x = a.high.data[k];
    const y = factor * b.high.data[k];
    const leading = x + y;
    const rest = sumError(x, y, leading) + a.low.data[k] + factor * b.low.data[k];
    high.data[k] = leading + rest;
    low.data[k] = sumError(leading, rest, leading + rest);
  }
  return { high, low };
}

export const subtract = (A: Operand, B: Operand): PreciseMatrix => add(A, B, -1);

/** A + amount I. */
export function shift(A: Operand, amount: number): PreciseMatrix {
  const given = of(A);
  return amount === 0 ? given : add(given, dense.scale(dense.identity(given.high.rows), amount));
}

export function symmetricPart(A: Operand): PreciseMatrix {
  return mapParts(add(A, transpose(A)), (part) => dense.scale(part, 0.5));
}

function entryAt({ high, low }: PreciseMatrix, at: number): DoubleDouble {
  return { high: high.data[at], low: low.data[at] };
}

/** Adds `factor` times `count` stored entries of X, from `from` on, to those of Y from `to` on. */
function addMultiple(
  Y: PreciseMatrix,
  to: number,
  factor: DoubleDouble,
  X: PreciseMatrix,
  from: number,
  count: number,
): void {
  if (factor.high === 0) return;
  const xHigh = X.high.data;
  const xLow = X.low.data;
  const yHigh = Y.high.data;
  const yLow = Y.low.data;
  for (let k = 0; k < count; k++) {
    const x = xHigh[from + k];
    const y = yHigh[to + k];
    const term = factor.high * x;
    const termError = productError(factor.high, x, term) + factor.low * x + factor.high * xLow[from + k];
    const leading = y + term;
    const rest = sumError(y, term, leading) + yLow[to + k] + termError;
    yHigh[to + k] = leading + rest;
    yLow[to + k] = sumError(leading, rest, leading + rest);
  }
}

function multiplyByEntries(A: PreciseMatrix, B: PreciseMatrix): PreciseMatrix {
  const { rows, cols: inner } = A.high;
  const C = of(dense.zeros(rows, B.high.cols));
  for (let j = 0; j < B.high.cols; j++) {
    for (let k = 0; k < inner; k++) addMultiple(C, j * rows, entryAt(B, k + j * inner), A, k * rows, rows);
  }
  return C;
}

const MANTISSA_BITS = 53;

/**
 * Each column rounded to so few bits of its largest entry that inner products of two such columns
 * are exact.
 */
function leadingBits(A: Matrix): Matrix {
  const droppedBits = Math.ceil((MANTISSA_BITS + Math.log2(A.rows)) / 2) + 1;
  const leading = dense.copy(A);
  for (let j = 0; j < A.cols; j++) {
    const entries = dense.column(leading, j);
    const offset = 2 ** (Math.ceil(Math.log2(maxAbs(entries))) + droppedBits);
    // Adding the offset rounds the low bits away.
    for (let i = 0; i < entries.length; i++) entries[i] = entries[i] + offset - offset;
  }
  return leading;
}

/** The product of the leading bits is exact, and the rest is small enough for double precision. */
function multiplyBySplitting(A: PreciseMatrix, B: PreciseMatrix): PreciseMatrix {
  const a = dense.transpose(leadingBits(dense.transpose(A.high)));
  const b = leadingBits(B.high);
  const restOfA = dense.add(dense.subtract(A.high, a), A.low);
  const restOfB = dense.add(dense.subtract(B.high, b), B.low);
  const rest = dense.add(product.multiply(a, restOfB), product.multiply(restOfA, B.high));
  return add(product.multiply(a, b), rest);
}

function multiplyTwo(A: PreciseMatrix, B: PreciseMatrix): PreciseMatrix {
  const operations = A.high.data.length * B.high.cols;
  return operations <= 2 * PRECISE_ORDER ** 3 ? multiplyByEntries(A, B) : multiplyBySplitting(A, B);
}

/** The product of all factors, taken from the left. */
export function multiply(first: Operand, ...rest: Operand[]): PreciseMatrix {
  return rest.map(of).reduce(multiplyTwo, of(first));
}

/** A⁻¹B, by two steps of iterative refinement on `divide`, which applies A⁻¹ in double precision. */
export function refineSolution(A: Operand, B: Operand, divide: (X: Matrix) => Matrix): PreciseMatrix {
  let X = of(divide(of(B).high));
  for (let step = 0; step < 2; step++) {
    const residual = subtract(B, multiply(A, X));
    X = add(X, divide(residual.high));
  }
  return X;
}

function swapColumns(W: PreciseMatrix, j: number, k: number): void {
  for (const part of [W.high, W.low]) {
    const kept = dense.column(part, j).slice();
    dense.column(part, j).set(dense.column(part, k));
    dense.column(part, k).set(kept);
  }
}

/**
 * Makes the top square of W lower triangular by Gaussian elimination on its columns. Returns the
 * sign of the swaps.
 */
function eliminate(W: PreciseMatrix): number {
  const { rows, cols, data } = W.high;
  let sign = 1;
  for (let k = 0; k < cols; k++) {
    let largest = k;
    for (let j = k + 1; j < cols; j++) {
      if (Math.abs(data[k + j * rows]) > Math.abs(data[k + largest * rows])) largest = j;
    }
    if (largest !== k) {
      swapColumns(W, k, largest);
      sign = -sign;
    }
    const negatedPivot = scalar.scale(entryAt(W, k + k * rows), -1);
    if (negatedPivot.high === 0) continue;
    for (let j = k + 1; j < cols; j++) {
      const factor = scalar.divide(entryAt(W, k + j * rows), negatedPivot);
      addMultiple(W, k + 1 + j * rows, factor, W, k + 1 + k * rows, rows - k - 1);
    }
  }
  return sign;
}

/** A⁻¹B in 32 digits, whatever the order; not finite if A is singular. */
export function solve(A: Operand, B: Operand): PreciseMatrix {
  // All is transposed, so that the row operations run along stored columns.
  const a = transpose(A);
  const b = transpose(B);
  const W = { high: dense.stack(a.high, b.high), low: dense.stack(a.low, b.low) };
  eliminate(W);
  const { rows, cols: n } = W.high;
  const count = rows - n;
  const X = of(dense.zeros(count, n));
  for (let j = n - 1; j >= 0; j--) {
    const rightSide = n + j * rows;
    for (let k = j + 1; k < n; k++) {
      const factor = scalar.scale(entryAt(W, k + j * rows), -1);
      addMultiple(W, rightSide, factor, X, k * count, count);
    }
    const inversePivot = scalar.divide(scalar.of(1), entryAt(W, j + j * rows));
    addMultiple(X, j * count, inversePivot, W, rightSide, count);
  }
  return transpose(X);
}

/** det A as its sign and the logarithm of its modulus, from an elimination in 32 digits. */
export function determinant(A: Operand): { sign: number; logarithm: number } {
  const W = mapParts(A, dense.copy);
  let sign = eliminate(W);
  let logarithm = 0;
  for (const pivot of dense.diagonal(W.high)) {
    sign *= Math.sign(pivot);
    logarithm += Math.log(Math.abs(pivot));
  }
  return { sign, logarithm };
}

/** D⁻¹AD, for D = diag(`scales`) of powers of two. */
export function scaleStates(A: Operand, scales: Float64Array): PreciseMatrix {
  const inverses = reciprocals(scales);
  return mapParts(A, (part) => dense.scaleSides(inverses, part, scales));
}
