// Blocks: n × 4 arrays stored by rows, so that a row is two SIMD values and a sparse matrix is read once for four
// vectors. A complex block holds two vectors, each row with both real parts and then both imaginary parts.
import { at, get, getInteger, plusProduct } from './memory';

export function rowOf(block: usize, row: i32): usize {
  return block + ((<usize>row) << 5);
}

/** Y += V H for a 4 × 4 matrix H stored by rows. With `replace`, Y = V H, and Y may be V. */
export function addBlockTimes(n: i32, v: usize, h: usize, y: usize, replace: bool): void {
  const left0 = v128.load(h);
  const right0 = v128.load(h, 16);
  const left1 = v128.load(h, 32);
  const right1 = v128.load(h, 48);
  const left2 = v128.load(h, 64);
  const right2 = v128.load(h, 80);
  const left3 = v128.load(h, 96);
  const right3 = v128.load(h, 112);
  for (const end = rowOf(v, n); v < end; v += 32, y += 32) {
    let entry = v128.load64_splat(v);
    let left = f64x2.mul(entry, left0);
    let right = f64x2.mul(entry, right0);
    entry = v128.load64_splat(v, 8);
    left = plusProduct(left, entry, left1);
    right = plusProduct(right, entry, right1);
    entry = v128.load64_splat(v, 16);
    left = plusProduct(left, entry, left2);
    right = plusProduct(right, entry, right2);
    entry = v128.load64_splat(v, 24);
    left = plusProduct(left, entry, left3);
    right = plusProduct(right, entry, right3);
    v128.store(y, replace ? left : f64x2.add(left, v128.load(y)));
    v128.store(y, replace ? right : f64x2.add(right, v128.load(y, 16)), 16);
  }
}

/** Y += (re + i im) A X for a real A given by its entries; `im` must be 0 for a real block. */
export function addSparseTimes(
  count: i32,
  rows: usize,
  columns: usize,
  values: usize,
  re: f64,
  im: f64,
  x: usize,
  y: usize,
): void {
  for (let k = 0; k < count; k++) {
    const from = rowOf(x, getInteger(columns, k));
    const to = rowOf(y, getInteger(rows, k));
    const a = f64x2.splat(re * get(values, k));
    let left = plusProduct(v128.load(to), a, v128.load(from));
    let right = plusProduct(v128.load(to, 16), a, v128.load(from, 16));
    if (im !== 0) {
      const b = f64x2.splat(im * get(values, k));
      left = f64x2.sub(left, f64x2.mul(b, v128.load(from, 16)));
      right = plusProduct(right, b, v128.load(from));
    }
    v128.store(to, left);
    v128.store(to, right, 16);
  }
}

/** Y += |factor A||X|, on a real block. */
export function addAbsoluteTimes(
  count: i32,
  rows: usize,
  columns: usize,
  values: usize,
  factor: f64,
  x: usize,
  y: usize,
): void {
  for (let k = 0; k < count; k++) {
    const from = rowOf(x, getInteger(columns, k));
    const to = rowOf(y, getInteger(rows, k));
    const a = f64x2.splat(abs(factor * get(values, k)));
    v128.store(to, plusProduct(v128.load(to), a, f64x2.abs(v128.load(from))));
    v128.store(to, plusProduct(v128.load(to, 16), a, f64x2.abs(v128.load(from, 16))), 16);
  }
}

/** Y = diag(factors) X; Y may be X. */
export function scaleRows(n: i32, factors: usize, x: usize, y: usize): void {
  for (let i = 0; i < n; i++, x += 32, y += 32) {
    const factor = v128.load64_splat(at(factors, i));
    v128.store(y, f64x2.mul(factor, v128.load(x)));
    v128.store(y, f64x2.mul(factor, v128.load(x, 16)), 16);
  }
}
