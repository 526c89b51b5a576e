// Operations on contiguous vectors, and products of a matrix with a vector.
import { at, get, laneSum, plusProduct, set } from './memory';

/** y += a x. */
export function addScaled(n: i32, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  for (const end = at(x, n & ~3); x < end; x += 32, y += 32) {
    v128.store(y, plusProduct(v128.load(y), factor, v128.load(x)));
    v128.store(y, plusProduct(v128.load(y, 16), factor, v128.load(x, 16)), 16);
  }
  for (let i = 0; i < (n & 3); i++) set(y, i, get(y, i) + a * get(x, i));
}

/** y = a x; they may be the same array. */
export function copyScaled(n: i32, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  for (const end = at(x, n & ~1); x < end; x += 16, y += 16) v128.store(y, f64x2.mul(factor, v128.load(x)));
  if (n & 1) store<f64>(y, a * load<f64>(x));
}

/** y = x, where x may be strided. On short vectors this is quicker than `memory.copy`, which leaves WebAssembly. */
export function gather(n: i32, x: usize, stride: i32, y: usize): void {
  if (stride === 1) {
    for (const end = at(x, n & ~1); x < end; x += 16, y += 16) v128.store(y, v128.load(x));
    n &= 1;
  }
  for (let i = 0; i < n; i++) set(y, i, get(x, i * stride));
}

export function clear(n: i32, x: usize): void {
  for (const end = at(x, n & ~1); x < end; x += 16) v128.store(x, f64x2.splat(0));
  if (n & 1) store<f64>(x, 0);
}

export function exchange(n: i32, x: usize, xStride: i32, y: usize, yStride: i32): void {
  for (let i = 0; i < n; i++, x = at(x, xStride), y = at(y, yStride)) {
    const kept = load<f64>(x);
    store<f64>(x, load<f64>(y));
    store<f64>(y, kept);
  }
}

export function dot(n: i32, x: usize, y: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  for (const end = at(x, n & ~3); x < end; x += 32, y += 32) {
    first = plusProduct(first, v128.load(x), v128.load(y));
    second = plusProduct(second, v128.load(x, 16), v128.load(y, 16));
  }
  let total = laneSum(f64x2.add(first, second));
  for (let i = 0; i < (n & 3); i++) total += get(x, i) * get(y, i);
  return total;
}

/** y += alpha A x, with A of m × n. Only x may be strided. */
export function addColumns(m: i32, n: i32, alpha: f64, a: usize, lda: i32, x: usize, stride: i32, y: usize): void {
  const pairs = (<usize>(m & ~1)) << 3;
  let j = 0;
  for (; j + 4 <= n; j += 4) {
    const x0 = f64x2.splat(alpha * get(x, j * stride));
    const x1 = f64x2.splat(alpha * get(x, (j + 1) * stride));
    const x2 = f64x2.splat(alpha * get(x, (j + 2) * stride));
    const x3 = f64x2.splat(alpha * get(x, (j + 3) * stride));
    const a0 = at(a, j * lda);
    const a1 = at(a0, lda);
    const a2 = at(a1, lda);
    const a3 = at(a2, lda);
    for (let i: usize = 0; i < pairs; i += 16) {
      const first = plusProduct(f64x2.mul(x0, v128.load(a0 + i)), x1, v128.load(a1 + i));
      const second = plusProduct(f64x2.mul(x2, v128.load(a2 + i)), x3, v128.load(a3 + i));
      v128.store(y + i, f64x2.add(v128.load(y + i), f64x2.add(first, second)));
    }
    if (m & 1) {
      const first = plusProduct(f64x2.mul(x0, v128.load64_zero(a0 + pairs)), x1, v128.load64_zero(a1 + pairs));
      const second = plusProduct(f64x2.mul(x2, v128.load64_zero(a2 + pairs)), x3, v128.load64_zero(a3 + pairs));
      set(y, m - 1, get(y, m - 1) + f64x2.extract_lane(f64x2.add(first, second), 0));
    }
  }
  for (; j < n; j++) addScaled(m, alpha * get(x, j * stride), at(a, j * lda), y);
}

/** y += alpha A'x, with A of m × n. Only y may be strided. */
export function addDots(m: i32, n: i32, alpha: f64, a: usize, lda: i32, x: usize, y: usize, stride: i32): void {
  const pairs = (<usize>(m & ~1)) << 3;
  let j = 0;
  for (; j + 4 <= n; j += 4) {
    const a0 = at(a, j * lda);
    const a1 = at(a0, lda);
    const a2 = at(a1, lda);
    const a3 = at(a2, lda);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    if (m & 1) {
      const last = v128.load64_zero(x + pairs);
      sum0 = f64x2.mul(last, v128.load64_zero(a0 + pairs));
      sum1 = f64x2.mul(last, v128.load64_zero(a1 + pairs));
      sum2 = f64x2.mul(last, v128.load64_zero(a2 + pairs));
      sum3 = f64x2.mul(last, v128.load64_zero(a3 + pairs));
    }
    for (let i: usize = 0; i < pairs; i += 16) {
      const entry = v128.load(x + i);
      sum0 = plusProduct(sum0, entry, v128.load(a0 + i));
      sum1 = plusProduct(sum1, entry, v128.load(a1 + i));
      sum2 = plusProduct(sum2, entry, v128.load(a2 + i));
      sum3 = plusProduct(sum3, entry, v128.load(a3 + i));
    }
    set(y, j * stride, get(y, j * stride) + alpha * laneSum(sum0));
    set(y, (j + 1) * stride, get(y, (j + 1) * stride) + alpha * laneSum(sum1));
    set(y, (j + 2) * stride, get(y, (j + 2) * stride) + alpha * laneSum(sum2));
    set(y, (j + 3) * stride, get(y, (j + 3) * stride) + alpha * laneSum(sum3));
  }
  for (; j < n; j++) set(y, j * stride, get(y, j * stride) + alpha * dot(m, at(a, j * lda), x));
}
