/** Products of dense real matrices. */
import { transpose, zeros } from './matrix';
import { sizeText, type Matrix } from './types';
import type { Vector } from './vector';

function multiplyTwo(A: Matrix, B: Matrix): Matrix {
  if (A.cols !== B.rows) throw new Error(`Cannot multiply ${sizeText(A)} by ${sizeText(B)}`);
  const { rows, cols: inner, data: a } = A;
  const C = zeros(rows, B.cols);
  const c = C.data;
  for (let j = 0; j < B.cols; j++) {
    for (let k = 0; k < inner; k++) {
      const factor = B.data[k + j * inner];
      if (factor !== 0) for (let i = 0; i < rows; i++) c[i + j * rows] += a[i + k * rows] * factor;
    }
  }
  return C;
}

/** The product of all factors, taken from the left. */
export function multiply(first: Matrix, ...rest: Matrix[]): Matrix {
  return rest.reduce(multiplyTwo, first);
}

/** A'B. */
export function transposeTimes(A: Matrix, B: Matrix): Matrix {
  return multiplyTwo(transpose(A), B);
}

/** AB'. */
export function timesTranspose(A: Matrix, B: Matrix): Matrix {
  return multiplyTwo(A, transpose(B));
}

/** Ax. */
export function multiplyVector(A: Matrix, x: Vector): Float64Array {
  return multiplyTwo(A, { rows: x.length, cols: 1, data: x instanceof Float64Array ? x : Float64Array.from(x) }).data;
}
