// Products and solves with a triangular T, real or complex. T is halved until it is small, which leaves nearly all the
// work to the matrix product. A *line* of B is a row if T stands on its left, and a column if on its right.
import { at, get, quotient, set } from '../memory';
import { addProduct } from '../product';
import { addColumns, copyScaled } from '../vector';
import { CONJUGATE, conjugated, equals, integer, is, LEFT, NO, UPPER } from './arguments';
import { addComplexProduct, addComplexScaled, scaleComplex } from './complex';

const SMALL = 12;

// The call in hand. Line i of the product is Σ weight(i, j) × line j, over j ≥ i if `usesLater` and else over j ≤ i.
let isComplex = false;
let isSolve = false;
let isLeft = false;
let isUnit = false;
let conjugate = false;
let usesLater = false;
let t: usize = 0;
let tDown = 0;
let tAcross = 0;
let b: usize = 0;
let ldb = 0;
let length = 0;

function weight(i: i32, j: i32): usize {
  return at(t, (i * tDown + j * tAcross) << i32(isComplex));
}

function complexWeight(i: i32, j: i32): v128 {
  return conjugate ? conjugated(v128.load(weight(i, j))) : v128.load(weight(i, j));
}

function line(i: i32): usize {
  return at(b, (isLeft ? i : i * ldb) << i32(isComplex));
}

/** Line i of a product or solution, whose other lines run from `first` up to `last`. */
export function finishComplexLine(i: i32, first: i32, last: i32): void {
  const stride = isLeft ? ldb : 1;
  const diagonal = isUnit ? f64x2(1, 0) : complexWeight(i, i);
  if (!isSolve) scaleComplex(length, diagonal, line(i), stride);
  for (let j = first; j < last; j++) {
    addComplexScaled(
      length,
      isSolve ? f64x2.neg(complexWeight(i, j)) : complexWeight(i, j),
      line(j),
      stride,
      line(i),
      stride,
    );
  }
  if (isSolve)
    scaleComplex(
      length,
      quotient(1, 0, f64x2.extract_lane(diagonal, 0), f64x2.extract_lane(diagonal, 1)),
      line(i),
      stride,
    );
}

export function finishRealLine(i: i32, first: i32, last: i32): void {
  const diagonal = isUnit ? 1 : load<f64>(weight(i, i));
  const y = line(i);
  const weights = weight(i, first);
  if (isLeft) {
    for (let k = 0, others = line(first); k < length; k++, others = at(others, ldb)) {
      let total = 0.0;
      for (let j = 0; j < last - first; j++) total += get(weights, j * tAcross) * get(others, j);
      set(y, k * ldb, isSolve ? (get(y, k * ldb) - total) / diagonal : get(y, k * ldb) * diagonal + total);
    }
    return;
  }
  if (!isSolve && !isUnit) copyScaled(length, diagonal, y, y);
  addColumns(length, last - first, isSolve ? -1 : 1, line(first), ldb, weights, tAcross, y);
  if (isSolve && !isUnit) copyScaled(length, 1 / diagonal, y, y);
}

/** The `count` lines from `to` on gain (in a solve, lose) their weighted share of the `depth` lines from `from` on. */
function addLines(to: i32, count: i32, from: i32, depth: i32): void {
  const sign = isSolve ? -1.0 : 1.0;
  const w = weight(to, from);
  if (isComplex && isLeft)
    addComplexProduct(
      count,
      length,
      depth,
      f64x2(sign, 0),
      w,
      tDown,
      tAcross,
      conjugate,
      line(from),
      1,
      ldb,
      false,
      line(to),
      ldb,
    );
  else if (isComplex)
    addComplexProduct(
      length,
      count,
      depth,
      f64x2(sign, 0),
      line(from),
      1,
      ldb,
      false,
      w,
      tAcross,
      tDown,
      conjugate,
      line(to),
      ldb,
    );
  else if (isLeft) addProduct(count, length, depth, sign, w, tDown, tAcross, line(from), 1, ldb, line(to), ldb, false);
  else addProduct(length, count, depth, sign, line(from), 1, ldb, w, tAcross, tDown, line(to), ldb, false);
}

function finishLines(first: i32, last: i32): void {
  // A product must use a line before it changes it, and a solve after.
  const rising = usesLater !== isSolve;
  if (last - first <= SMALL) {
    for (let step = 0; step < last - first; step++) {
      const i = rising ? first + step : last - 1 - step;
      if (isComplex) finishComplexLine(i, usesLater ? i + 1 : first, usesLater ? last : i);
      else finishRealLine(i, usesLater ? i + 1 : first, usesLater ? last : i);
    }
    return;
  }
  const middle = first + (((last - first) / 2 + 2) & ~3);
  finishLines(rising ? first : middle, rising ? middle : last);
  if (usesLater) addLines(first, middle - first, middle, last - middle);
  else addLines(middle, last - middle, first, middle - first);
  finishLines(rising ? middle : first, rising ? last : middle);
}

/** Only for alpha = 1 and several lines' length, which is where LAPACK spends its time. */
function run(
  inComplex: bool,
  solve: bool,
  side: usize,
  uplo: usize,
  trans: usize,
  diag: usize,
  m: usize,
  n: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  given: usize,
  stride: usize,
): bool {
  isLeft = is(side, LEFT);
  length = integer(isLeft ? n : m);
  if (length < 4 || !equals(inComplex ? v128.load(alpha) : v128.load64_zero(alpha), 1)) return false;
  isComplex = inComplex;
  isSolve = solve;
  isUnit = !is(diag, NO);
  conjugate = is(trans, CONJUGATE);
  const asStored = isLeft === is(trans, NO);
  usesLater = asStored === is(uplo, UPPER);
  t = a;
  tDown = asStored ? 1 : integer(lda);
  tAcross = asStored ? integer(lda) : 1;
  b = given;
  ldb = integer(stride);
  finishLines(0, integer(isLeft ? m : n));
  return true;
}

export function dtrmm(
  side: usize,
  uplo: usize,
  trans: usize,
  diag: usize,
  m: usize,
  n: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  given: usize,
  stride: usize,
): bool {
  return run(false, false, side, uplo, trans, diag, m, n, alpha, a, lda, given, stride);
}

export function dtrsm(
  side: usize,
  uplo: usize,
  trans: usize,
  diag: usize,
  m: usize,
  n: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  given: usize,
  stride: usize,
): bool {
  return run(false, true, side, uplo, trans, diag, m, n, alpha, a, lda, given, stride);
}

export function ztrmm(
  side: usize,
  uplo: usize,
  trans: usize,
  diag: usize,
  m: usize,
  n: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  given: usize,
  stride: usize,
): bool {
  return run(true, false, side, uplo, trans, diag, m, n, alpha, a, lda, given, stride);
}

export function ztrsm(
  side: usize,
  uplo: usize,
  trans: usize,
  diag: usize,
  m: usize,
  n: usize,
  alpha: usize,
  a: usize,
  lda: usize,
  given: usize,
  stride: usize,
): bool {
  return run(true, true, side, uplo, trans, diag, m, n, alpha, a, lda, given, stride);
}
