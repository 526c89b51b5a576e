// Complex BLAS routines. Each returns whether it did the work; if not, LAPACK's own scalar routine runs.
import { at, plusProduct } from '../memory';
import { addProduct } from '../product';
import {
  BLOCK,
  CONJUGATE,
  conjugated,
  equals,
  imaginaryFactor,
  integer,
  is,
  NO,
  pairAt,
  realFactor,
  spare,
  swapped,
  times,
} from './arguments';

/** y += a x. */
export function addComplexScaled(n: i32, a: v128, x: usize, xStride: i32, y: usize, yStride: i32): void {
  const re = realFactor(a);
  const im = imaginaryFactor(a);
  for (let i = 0; i < n; i++, x = pairAt(x, xStride), y = pairAt(y, yStride)) {
    const z = v128.load(x);
    v128.store(y, f64x2.add(v128.load(y), plusProduct(f64x2.mul(z, re), swapped(z), im)));
  }
}

/** As in the BLAS, a factor of 0 overwrites whatever was there. */
export function scaleComplex(n: i32, a: v128, x: usize, stride: i32): void {
  if (equals(a, 1)) return;
  const isZero = equals(a, 0);
  for (let i = 0; i < n; i++, x = pairAt(x, stride)) v128.store(x, isZero ? f64x2.splat(0) : times(a, v128.load(x)));
}

/** Σ a x, or Σ conj(a) x, for a contiguous a. */
export function complexDot(n: i32, a: usize, x: usize, stride: i32, conjugate: bool): v128 {
  let byReal = f64x2.splat(0);
  let byImaginary = byReal;
  for (const end = pairAt(a, n); a < end; a += 16, x = pairAt(x, stride)) {
    byReal = plusProduct(byReal, v128.load64_splat(a), v128.load(x));
    byImaginary = plusProduct(byImaginary, v128.load64_splat(a, 8), v128.load(x));
  }
  return plusProduct(byReal, swapped(byImaginary), conjugate ? f64x2(1, -1) : f64x2(-1, 1));
}

/**
 * C += alpha A B, with strides as in `addProduct`, and either factor conjugated. As a real matrix of twice the height,
 * C gains A Re B + (iA) Im B, so blocks of [A, iA] go through the real product.
 */
export function addComplexProduct(
  m: i32,
  n: i32,
  k: i32,
  alpha: v128,
  a: usize,
  aDown: i32,
  aAcross: i32,
  conjugateA: bool,
  b: usize,
  bDown: i32,
  bAcross: i32,
  conjugateB: bool,
  c: usize,
  ldc: i32,
): void {
  const blockB = at(spare, 4 * BLOCK * BLOCK);
  for (let front = 0; front < k; front += BLOCK) {
    const depth = min(BLOCK, k - front);
    for (let top = 0; top < m; top += BLOCK) {
      const height = min(BLOCK, m - top);
      for (let j = 0; j < depth; j++) {
        for (let i = 0; i < height; i++) {
          const entry = v128.load(pairAt(a, (top + i) * aDown + (front + j) * aAcross));
          const z = times(alpha, conjugateA ? conjugated(entry) : entry);
          v128.store(pairAt(spare, i + 2 * j * height), z);
          v128.store(pairAt(spare, i + (2 * j + 1) * height), swapped(conjugated(z)));
        }
      }
      for (let left = 0; left < n; left += BLOCK) {
        const width = min(BLOCK, n - left);
        for (let j = 0; j < width; j++) {
          for (let i = 0; i < depth; i++) {
            const entry = v128.load(pairAt(b, (front + i) * bDown + (left + j) * bAcross));
            v128.store(pairAt(blockB, i + j * depth), conjugateB ? conjugated(entry) : entry);
          }
        }
        addProduct(
          2 * height,
          width,
          2 * depth,
          1,
          spare,
          1,
          2 * height,
          blockB,
          1,
          2 * depth,
          pairAt(c, top + left * ldc),
          2 * ldc,
          false,
        );
      }
    }
  }
}

export function zaxpy(n: usize, alpha: usize, x: usize, incx: usize, y: usize, incy: usize): bool {
  if (integer(incx) < 1 || integer(incy) < 1 || equals(v128.load(alpha), 0)) return false;
  addComplexScaled(integer(n), v128.load(alpha), x, integer(incx), y, integer(incy));
  return true;
}

export function zgemv(
  trans: usize,
  rows: usize,
  cols: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  x: usize,
  incx: usize,
  beta: usize,
  y: usize,
  incy: usize,
): bool {
  const m = integer(rows);
  const n = integer(cols);
  const xStride = integer(incx);
  const yStride = integer(incy);
  const factor = v128.load(alpha);
  if (m < 1 || n < 1 || xStride < 1 || yStride < 1 || equals(factor, 0)) return false;
  scaleComplex(is(trans, NO) ? m : n, v128.load(beta), y, yStride);
  for (let j = 0; j < n; j++, a = pairAt(a, integer(lda))) {
    if (is(trans, NO)) addComplexScaled(m, times(factor, v128.load(pairAt(x, j * xStride))), a, 1, y, yStride);
    else {
      const to = pairAt(y, j * yStride);
      v128.store(to, f64x2.add(v128.load(to), times(factor, complexDot(m, a, x, xStride, is(trans, CONJUGATE)))));
    }
  }
  return true;
}

function addOuterProduct(
  m: i32,
  n: i32,
  alpha: v128,
  x: usize,
  xStride: i32,
  y: usize,
  yStride: i32,
  a: usize,
  lda: i32,
  conjugate: bool,
): bool {
  if (xStride < 1 || yStride < 1) return false;
  for (let j = 0; j < n; j++) {
    const entry = v128.load(pairAt(y, j * yStride));
    if (!equals(entry, 0))
      addComplexScaled(m, times(alpha, conjugate ? conjugated(entry) : entry), x, xStride, pairAt(a, j * lda), 1);
  }
  return true;
}

export function zgerc(
  m: usize,
  n: usize,
  alpha: usize,
  x: usize,
  incx: usize,
  y: usize,
  incy: usize,
  a: usize,
  lda: usize,
): bool {
  return addOuterProduct(
    integer(m),
    integer(n),
    v128.load(alpha),
    x,
    integer(incx),
    y,
    integer(incy),
    a,
    integer(lda),
    true,
  );
}

export function zgeru(
  m: usize,
  n: usize,
  alpha: usize,
  x: usize,
  incx: usize,
  y: usize,
  incy: usize,
  a: usize,
  lda: usize,
): bool {
  return addOuterProduct(
    integer(m),
    integer(n),
    v128.load(alpha),
    x,
    integer(incx),
    y,
    integer(incy),
    a,
    integer(lda),
    false,
  );
}

export function zgemm(
  transA: usize,
  transB: usize,
  rows: usize,
  cols: usize,
  depth: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  b: usize,
  ldb: usize,
  beta: usize,
  c: usize,
  ldc: usize,
): bool {
  const m = integer(rows);
  const n = integer(cols);
  if (m < 1 || n < 1 || equals(v128.load(alpha), 0)) return false;
  const aDown = is(transA, NO) ? 1 : integer(lda);
  const aAcross = is(transA, NO) ? integer(lda) : 1;
  const bDown = is(transB, NO) ? 1 : integer(ldb);
  const bAcross = is(transB, NO) ? integer(ldb) : 1;
  for (let j = 0; j < n; j++) scaleComplex(m, v128.load(beta), pairAt(c, j * integer(ldc)), 1);
  addComplexProduct(
    m,
    n,
    integer(depth),
    v128.load(alpha),
    a,
    aDown,
    aAcross,
    is(transA, CONJUGATE),
    b,
    bDown,
    bAcross,
    is(transB, CONJUGATE),
    c,
    integer(ldc),
  );
  return true;
}
