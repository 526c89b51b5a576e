/** Real vectors. Arguments may be arrays or typed arrays; nothing is changed unless the name says so. */

export type Vector = ArrayLike<number>;

/** A loop that has met several kinds of array runs several times slower on all of them, so ours meet only one. */
export const asDoubles = (x: Vector): Float64Array => (x instanceof Float64Array ? x : new Float64Array(x));

export function dot(left: Vector, right: Vector): number {
  const x = asDoubles(left);
  const y = asDoubles(right);
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

export function sum(vector: Vector): number {
  const x = asDoubles(vector);
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i];
  return total;
}

/** The largest entry; -Infinity if there is none, NaN if one is NaN. */
export function maximum(vector: Vector): number {
  const x = asDoubles(vector);
  let largest = -Infinity;
  for (let i = 0; i < x.length; i++) if (!(x[i] <= largest)) largest = Math.max(largest, x[i]);
  return largest;
}

export function minimum(vector: Vector): number {
  const x = asDoubles(vector);
  let least = Infinity;
  for (let i = 0; i < x.length; i++) if (!(x[i] >= least)) least = Math.min(least, x[i]);
  return least;
}

export function maxAbs(vector: Vector): number {
  const x = asDoubles(vector);
  let largest = 0;
  for (let i = 0; i < x.length; i++) if (!(Math.abs(x[i]) <= largest)) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

/** The Euclidean length, safe from overflow and underflow. */
export function norm(vector: Vector): number {
  const x = asDoubles(vector);
  const square = dot(x, x);
  if (square > 1e-280 && square < 1e280) return Math.sqrt(square);
  const scale = maxAbs(x);
  if (scale === 0 || !Number.isFinite(scale)) return scale;
  let total = 0;
  for (let i = 0; i < x.length; i++) total += (x[i] / scale) ** 2;
  return scale * Math.sqrt(total);
}

/** y += a x. */
export function addScaledInPlace(y: Float64Array, a: number, vector: Vector): void {
  const x = asDoubles(vector);
  for (let i = 0; i < y.length; i++) y[i] += a * x[i];
}

export function scaleInPlace(x: Float64Array, a: number): void {
  for (let i = 0; i < x.length; i++) x[i] *= a;
}

export function allFinite(vector: Vector): boolean {
  const x = asDoubles(vector);
  for (let i = 0; i < x.length; i++) if (!Number.isFinite(x[i])) return false;
  return true;
}

export function vectorOf(length: number, entry: (index: number) => number): Float64Array {
  const x = new Float64Array(length);
  for (let i = 0; i < length; i++) x[i] = entry(i);
  return x;
}

/** 0, 1, ..., length - 1. */
export function indices(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** The indices that put `keys` in rising order; ties keep their order. */
export function sortedIndices(keys: Vector): number[] {
  return indices(keys.length).sort((i, j) => Number(keys[i] > keys[j]) - Number(keys[i] < keys[j]));
}

/** The first index of the least entry; -1 if there is none. */
export function indexOfMinimum(x: Vector): number {
  let best = x.length > 0 ? 0 : -1;
  for (let i = 1; i < x.length; i++) if (x[i] < x[best]) best = i;
  return best;
}

export function indexOfMaximum(x: Vector): number {
  return indexOfMinimum(vectorOf(x.length, (i) => -x[i]));
}

function gridBetween(from: number, to: number, count: number, inner: (i: number) => number): Float64Array {
  return vectorOf(count, (i) => {
    if (i === 0) return from;
    return i === count - 1 ? to : inner(i);
  });
}

/** Even steps, both ends included exactly. */
export function linspace(from: number, to: number, count: number): Float64Array {
  return gridBetween(from, to, count, (i) => from + ((to - from) * i) / (count - 1));
}

/** Geometric steps between positive ends, both included exactly. */
export function geomspace(from: number, to: number, count: number): Float64Array {
  return gridBetween(from, to, count, (i) => from * (to / from) ** (i / (count - 1)));
}

/** 1/x for each entry, such as the inverses of a diagonal scaling. */
export function reciprocals(x: Float64Array): Float64Array {
  return x.map((value) => 1 / value);
}
