// A transfer matrix at one complex point. A complex vector here is `stride` real parts and then as many imaginary
// parts; `stride` is even, so that loops may run in pairs past an odd end.
import { at, get, getInteger, laneSum, minusProduct, plusProduct, quotient, set } from './memory';

/** y -= factor x on `count` entries, for a real x. The factor's lanes are its two parts. */
export function subtractReal(count: i32, factor: v128, x: usize, y: usize, stride: i32): void {
  const re = f64x2.splat(f64x2.extract_lane(factor, 0));
  const im = f64x2.splat(f64x2.extract_lane(factor, 1));
  const gap = (<usize>stride) << 3;
  for (const end = at(x, count); x < end; x += 16, y += 16) {
    const entry = v128.load(x);
    v128.store(y, minusProduct(v128.load(y), re, entry));
    v128.store(y + gap, minusProduct(v128.load(y + gap), im, entry));
  }
}

/** y -= factor x, for a complex x. */
export function subtractComplex(count: i32, factor: v128, x: usize, y: usize, stride: i32): void {
  const re = f64x2.splat(f64x2.extract_lane(factor, 0));
  const im = f64x2.splat(f64x2.extract_lane(factor, 1));
  const gap = (<usize>stride) << 3;
  for (const end = at(x, count); x < end; x += 16, y += 16) {
    const xRe = v128.load(x);
    const xIm = v128.load(x + gap);
    v128.store(y, plusProduct(minusProduct(v128.load(y), re, xRe), im, xIm));
    v128.store(y + gap, minusProduct(minusProduct(v128.load(y + gap), re, xIm), im, xRe));
  }
}

/** w becomes h - factor w, for a real h. */
export function eliminateFrom(count: i32, factor: v128, h: usize, w: usize, stride: i32): void {
  const re = f64x2.splat(f64x2.extract_lane(factor, 0));
  const im = f64x2.splat(-f64x2.extract_lane(factor, 1));
  const gap = (<usize>stride) << 3;
  for (const end = at(h, count); h < end; h += 16, w += 16) {
    const wRe = v128.load(w);
    const wIm = v128.load(w + gap);
    v128.store(w, minusProduct(minusProduct(v128.load(h), re, wRe), im, wIm));
    v128.store(w + gap, minusProduct(f64x2.mul(im, wRe), re, wIm));
  }
}

/** Entry `row` of y loses factor × (re + i im). */
function subtractAt(y: usize, row: i32, stride: i32, factor: v128, re: f64, im: f64): void {
  const a = f64x2.extract_lane(factor, 0);
  const b = f64x2.extract_lane(factor, 1);
  set(y, row, get(y, row) - (a * re - b * im));
  set(y, row + stride, get(y, row + stride) - (a * im + b * re));
}

/**
 * C (sI - H)⁻¹ B. `stacked` is -[C; H] with columns `stride` apart. `sides` holds the m complex columns of [0; B], and
 * ends with the answer in their first p rows. Column operations with partial pivoting clear the subdiagonal from the
 * last column to the first; each finished column is used at once in the back substitution, so only `w` is stored.
 */
export function hessenbergPoint(
  n: i32,
  m: i32,
  p: i32,
  stride: i32,
  stacked: usize,
  sides: usize,
  w: usize,
  sRe: f64,
  sIm: f64,
): void {
  const minusOne = f64x2(-1, 0);
  memory.copy(w, at(stacked, (n - 1) * stride), 8 * stride);
  memory.fill(at(w, stride), 0, 8 * stride);
  subtractAt(w, p + n - 1, stride, minusOne, sRe, sIm);
  for (let k = n - 1; k >= 0; k--) {
    const row = p + k;
    const h = at(stacked, (k - 1) * stride);
    const below = k > 0 ? get(h, row) : 0;
    const wRe = get(w, row);
    const wIm = get(w, row + stride);
    const exchange = abs(below) > abs(wRe) + abs(wIm);
    // Column h lacks its s, which lies in the row above, so that row is treated apart.
    for (let j = 0; j < m; j++) {
      const b = at(sides, 2 * j * stride);
      if (exchange) {
        const y = f64x2(get(b, row) / below, get(b, row + stride) / below);
        const diagonal = get(h, row - 1) + sRe;
        subtractAt(b, row - 1, stride, y, diagonal, sIm);
        subtractAbove(row - 1, y, h, b, stride);
      } else subtractComplex(row, quotient(get(b, row), get(b, row + stride), wRe, wIm), w, b, stride);
    }
    if (k === 0) break;
    const diagonal = get(h, row - 1) + sRe;
    if (exchange) {
      const factor = f64x2(wRe / below, wIm / below);
      subtractAt(w, row - 1, stride, factor, diagonal, sIm);
      subtractAbove(row - 1, factor, h, w, stride);
    } else {
      const factor = quotient(below, 0, wRe, wIm);
      const lastRe = get(w, row - 1);
      const lastIm = get(w, row - 1 + stride);
      eliminateFrom(row - 1, factor, h, w, stride);
      set(w, row - 1, diagonal);
      set(w, row - 1 + stride, sIm);
      subtractAt(w, row - 1, stride, factor, lastRe, lastIm);
    }
  }
}

/** `subtractReal` on exactly `count` entries. */
function subtractAbove(count: i32, factor: v128, x: usize, y: usize, stride: i32): void {
  subtractReal(count & ~1, factor, x, y, stride);
  if (count & 1) subtractAt(y, count - 1, stride, factor, get(x, count - 1), 0);
}

/**
 * Overwrites the first `order` entries of x with (T + shift I)⁻¹x. `above` holds the complex columns of T without their
 * diagonal entries, and column j is zero above the even row `tops[j]`.
 */
export function solveShifted(
  order: i32,
  stride: i32,
  above: usize,
  tops: usize,
  diagonal: usize,
  re: f64,
  im: f64,
  x: usize,
): void {
  for (let j = order - 1; j >= 0; j--) {
    const value = quotient(get(x, j), get(x, j + stride), get(diagonal, j) + re, get(diagonal, j + stride) + im);
    const top = getInteger(tops, j);
    subtractComplex(j - top, value, at(above, 2 * j * stride + top), at(x, top), stride);
    set(x, j, f64x2.extract_lane(value, 0));
    set(x, j + stride, f64x2.extract_lane(value, 1));
  }
}

/**
 * left diag(1/(s - pole)) right, stored row by row at `outRe` and `outIm`. `left` holds p complex rows and `right` m
 * complex columns, padded with zeros; `work` has room for two complex vectors and starts as zeros.
 */
export function modalPoint(
  n: i32,
  m: i32,
  p: i32,
  stride: i32,
  poles: usize,
  left: usize,
  right: usize,
  work: usize,
  sRe: f64,
  sIm: f64,
  outRe: usize,
  outIm: usize,
): void {
  const gap = (<usize>stride) << 3;
  const scaled = work + 2 * gap;
  for (let k = 0; k < n; k++) {
    const inverse = quotient(1, 0, sRe - get(poles, k), sIm - get(poles, k + stride));
    set(work, k, f64x2.extract_lane(inverse, 0));
    set(work, k + stride, f64x2.extract_lane(inverse, 1));
  }
  for (let j = 0; j < m; j++) {
    const column = at(right, 2 * j * stride);
    for (let k: usize = 0; k < gap; k += 16) {
      const aRe = v128.load(work + k);
      const aIm = v128.load(work + gap + k);
      const bRe = v128.load(column + k);
      const bIm = v128.load(column + gap + k);
      v128.store(scaled + k, minusProduct(f64x2.mul(aRe, bRe), aIm, bIm));
      v128.store(scaled + gap + k, plusProduct(f64x2.mul(aRe, bIm), aIm, bRe));
    }
    for (let i = 0; i < p; i++) {
      const row = at(left, 2 * i * stride);
      let re = f64x2.splat(0);
      let im = re;
      for (let k: usize = 0; k < gap; k += 16) {
        const aRe = v128.load(row + k);
        const aIm = v128.load(row + gap + k);
        const bRe = v128.load(scaled + k);
        const bIm = v128.load(scaled + gap + k);
        re = f64x2.add(re, minusProduct(f64x2.mul(aRe, bRe), aIm, bIm));
        im = f64x2.add(im, plusProduct(f64x2.mul(aRe, bIm), aIm, bRe));
      }
      set(outRe, i * m + j, laneSum(re));
      set(outIm, i * m + j, laneSum(im));
    }
  }
}
