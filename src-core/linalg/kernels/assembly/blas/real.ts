// Real BLAS routines. Each returns whether it did the work; if not, LAPACK's own scalar routine runs.
import { at, get, minusProduct, plusProduct, set } from '../memory';
import { addProduct } from '../product';
import { addColumns, addDots, addScaled, clear, copyScaled, gather } from '../vector';
import { integer, is, NO, spare, SPARE_LENGTH, UPPER } from './arguments';

/** As in the BLAS, a factor of 0 overwrites whatever was there. */
export function scaleMatrix(m: i32, n: i32, factor: f64, c: usize, ldc: i32): void {
  for (let j = 0; j < n && factor !== 1; j++, c = at(c, ldc)) {
    if (factor === 0) clear(m, c);
    else copyScaled(m, factor, c, c);
  }
}

export function daxpy(n: usize, alpha: usize, x: usize, incx: usize, y: usize, incy: usize): bool {
  if (integer(n) < 1 || integer(incx) !== 1 || integer(incy) !== 1 || load<f64>(alpha) === 0) return false;
  addScaled(integer(n), load<f64>(alpha), x, y);
  return true;
}

export function drot(n: usize, x: usize, incx: usize, y: usize, incy: usize, cosine: usize, sine: usize): bool {
  const count = integer(n);
  if (count < 1 || integer(incx) < 1 || integer(incy) < 1) return false;
  const c = v128.load64_splat(cosine);
  const s = v128.load64_splat(sine);
  const xStep = (<usize>integer(incx)) << 3;
  const yStep = (<usize>integer(incy)) << 3;
  let i = 0;
  if (xStep === 8 && yStep === 8) {
    for (; i + 2 <= count; i += 2, x += 16, y += 16) {
      const first = v128.load(x);
      const second = v128.load(y);
      v128.store(x, plusProduct(f64x2.mul(c, first), s, second));
      v128.store(y, minusProduct(f64x2.mul(c, second), s, first));
    }
  }
  for (; i < count; i++, x += xStep, y += yStep) {
    const first = v128.load64_zero(x);
    const second = v128.load64_zero(y);
    store<f64>(x, f64x2.extract_lane(plusProduct(f64x2.mul(c, first), s, second), 0));
    store<f64>(y, f64x2.extract_lane(minusProduct(f64x2.mul(c, second), s, first), 0));
  }
  return true;
}

export function dgemv(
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
  const factor = load<f64>(alpha);
  if (m < 1 || n < 1 || xStride < 1 || yStride < 1 || factor === 0 || m > SPARE_LENGTH) return false;
  const length = is(trans, NO) ? m : n;
  if (yStride === 1) scaleMatrix(length, 1, load<f64>(beta), y, 0);
  else scaleMatrix(1, length, load<f64>(beta), y, yStride);
  if (!is(trans, NO)) {
    if (xStride !== 1) gather(m, x, xStride, spare);
    addDots(m, n, factor, a, integer(lda), xStride === 1 ? x : spare, y, yStride);
  } else if (yStride === 1) addColumns(m, n, factor, a, integer(lda), x, xStride, y);
  else {
    gather(m, y, yStride, spare);
    addColumns(m, n, factor, a, integer(lda), x, xStride, spare);
    for (let i = 0; i < m; i++) set(y, i * yStride, get(spare, i));
  }
  return true;
}

export function dger(
  rows: usize,
  cols: usize,
  alpha: usize,
  x: usize,
  incx: usize,
  y: usize,
  incy: usize,
  a: usize,
  lda: usize,
): bool {
  const m = integer(rows);
  if (m < 1 || integer(incx) < 1 || integer(incy) < 1 || m > SPARE_LENGTH) return false;
  gather(m, x, integer(incx), spare);
  for (let j = 0; j < integer(cols); j++) {
    const factor = load<f64>(alpha) * get(y, j * integer(incy));
    if (factor !== 0) addScaled(m, factor, spare, at(a, j * integer(lda)));
  }
  return true;
}

export function dsymv(
  uplo: usize,
  order: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  x: usize,
  incx: usize,
  beta: usize,
  y: usize,
  incy: usize,
): bool {
  const n = integer(order);
  const stride = integer(lda);
  const factor = load<f64>(alpha);
  if (n < 1 || integer(incx) !== 1 || integer(incy) !== 1) return false;
  scaleMatrix(n, 1, load<f64>(beta), y, 0);
  const isUpper = is(uplo, UPPER);
  // Four columns at a time: the part beside their diagonal block is used twice while it is in the cache.
  for (let left = 0; left < n; left += 4) {
    const right = min(n, left + 4);
    const top = isUpper ? 0 : right;
    const height = isUpper ? left : n - right;
    const panel = at(a, top + left * stride);
    addColumns(height, right - left, factor, panel, stride, at(x, left), 1, at(y, top));
    addDots(height, right - left, factor, panel, stride, at(x, top), at(y, left), 1);
    for (let i = left; i < right; i++) {
      let total = 0.0;
      for (let j = left; j < right; j++)
        total += get(a, isUpper === i <= j ? i + j * stride : j + i * stride) * get(x, j);
      set(y, i, get(y, i) + factor * total);
    }
  }
  return true;
}

export function dgemm(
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
  const k = integer(depth);
  if (m < 2 || n < 1 || k < 1 || load<f64>(alpha) === 0) return false;
  const aDown = is(transA, NO) ? 1 : integer(lda);
  const aAcross = is(transA, NO) ? integer(lda) : 1;
  const bDown = is(transB, NO) ? 1 : integer(ldb);
  const bAcross = is(transB, NO) ? integer(ldb) : 1;
  scaleMatrix(m, n, load<f64>(beta), c, integer(ldc));
  addProduct(m, n, k, load<f64>(alpha), a, aDown, aAcross, b, bDown, bAcross, c, integer(ldc), false);
  return true;
}

/** One triangle of C gains alpha AB', for factors of n × k. */
function addToTriangle(
  isUpper: bool,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  aDown: i32,
  aAcross: i32,
  b: usize,
  bDown: i32,
  bAcross: i32,
  c: usize,
  ldc: i32,
): void {
  const STRIP = 32;
  for (let left = 0; left < n; left += STRIP) {
    const width = min(STRIP, n - left);
    const top = isUpper ? 0 : left + width;
    const strip = at(b, left * bDown);
    addProduct(
      isUpper ? left : n - top,
      width,
      k,
      alpha,
      at(a, top * aDown),
      aDown,
      aAcross,
      strip,
      bAcross,
      bDown,
      at(c, top + left * ldc),
      ldc,
      false,
    );
    clear(width * width, spare);
    addProduct(
      width,
      width,
      k,
      alpha,
      at(a, left * aDown),
      aDown,
      aAcross,
      strip,
      bAcross,
      bDown,
      spare,
      width,
      !isUpper,
    );
    for (let j = 0; j < width; j++) {
      const first = isUpper ? 0 : j;
      addScaled(isUpper ? j + 1 : width - j, 1, at(spare, first + j * width), at(c, left + first + (left + j) * ldc));
    }
  }
}

/** C += alpha AB' in one triangle; only for beta = 1, which is what LAPACK's blocked routines use. */
function updateSymmetric(
  uplo: usize,
  trans: usize,
  n: usize,
  k: usize,
  alpha: usize,
  a: usize,
  lda: i32,
  b: usize,
  ldb: i32,
  beta: usize,
  c: usize,
  ldc: usize,
): bool {
  if (load<f64>(beta) !== 1 || load<f64>(alpha) === 0) return false;
  const plain = is(trans, NO);
  addToTriangle(
    is(uplo, UPPER),
    integer(n),
    integer(k),
    load<f64>(alpha),
    a,
    plain ? 1 : lda,
    plain ? lda : 1,
    b,
    plain ? 1 : ldb,
    plain ? ldb : 1,
    c,
    integer(ldc),
  );
  return true;
}

export function dsyrk(
  uplo: usize,
  trans: usize,
  n: usize,
  k: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  beta: usize,
  c: usize,
  ldc: usize,
): bool {
  return updateSymmetric(uplo, trans, n, k, alpha, a, integer(lda), a, integer(lda), beta, c, ldc);
}

export function dsyr2k(
  uplo: usize,
  trans: usize,
  n: usize,
  k: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  b: usize,
  ldb: usize,
  beta: usize,
  c: usize,
  ldc: usize,
): bool {
  return (
    updateSymmetric(uplo, trans, n, k, alpha, a, integer(lda), b, integer(ldb), beta, c, ldc) &&
    updateSymmetric(uplo, trans, n, k, alpha, b, integer(ldb), a, integer(lda), beta, c, ldc)
  );
}
