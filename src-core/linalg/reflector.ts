/** Single Householder reflectors, applied in place. Golub and Van Loan, "Matrix Computations", 2013, section 5.1. */
import type { Matrix } from './types';
import { norm, vectorOf, type Vector } from './vector';

/** P = I - τvv', acting on the coordinates from `start` up to `start + v.length`. */
export interface Reflector {
  start: number;
  v: Float64Array;
  tau: number;
}

/** The reflector that folds x into its entry `pivot`. It is the identity if the other entries are zero already. */
export function reflectorOf(x: Vector, pivot: number, start: number): Reflector {
  const v = vectorOf(x.length, (i) => (i === pivot ? 0 : x[i]));
  const others = norm(v);
  if (others === 0) return { start, v, tau: 0 };
  const folded = (x[pivot] > 0 ? -1 : 1) * Math.hypot(others, x[pivot]);
  for (let i = 0; i < v.length; i++) v[i] = i === pivot ? 1 : v[i] / (x[pivot] - folded);
  return { start, v, tau: (folded - x[pivot]) / folded };
}

/** A becomes PA, in the columns from `left` up to `right`. */
export function reflectRows(A: Matrix, { start, v, tau }: Reflector, left: number = 0, right: number = A.cols): void {
  if (tau === 0) return;
  const a = A.data;
  for (let j = left; j < right; j++) {
    const at = start + j * A.rows;
    let total = 0;
    for (let i = 0; i < v.length; i++) total += v[i] * a[at + i];
    total *= tau;
    if (total !== 0) for (let i = 0; i < v.length; i++) a[at + i] -= total * v[i];
  }
}

/** A becomes AP. */
export function reflectColumns(A: Matrix, { start, v, tau }: Reflector): void {
  if (tau === 0) return;
  const { rows, data: a } = A;
  const w = new Float64Array(rows);
  for (let j = 0; j < v.length; j++) {
    const at = (start + j) * rows;
    const factor = v[j];
    if (factor !== 0) for (let i = 0; i < rows; i++) w[i] += a[at + i] * factor;
  }
  for (let j = 0; j < v.length; j++) {
    const at = (start + j) * rows;
    const factor = tau * v[j];
    if (factor !== 0) for (let i = 0; i < rows; i++) a[at + i] -= w[i] * factor;
  }
}
