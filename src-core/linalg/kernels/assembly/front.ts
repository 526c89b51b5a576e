// One front of a multifrontal factorisation: a dense matrix whose first `summed` rows and columns may be eliminated.
// Pivots are chosen by the threshold tests of Duff and Reid, "The multifrontal solution of indefinite sparse symmetric
// linear equations" (1983); a column without one is left for the parent. As in LAPACK's dlasyf, a candidate is brought
// up to date only when it is tried, and the rest of the front once a panel.
//
// The imaginary part of every array lies `gap` bytes after its real part; a gap of 0 means real arithmetic.
import { at, get, getInteger, quotient, set, setInteger } from './memory';
import { addProduct } from './product';
import { addColumns, addScaled, clear, copyScaled, exchange, gather } from './vector';

// These follow `Pivoting` in sparse/multifrontal.ts.
const DEFINITE = 0;
const UNSYMMETRIC = 2;

/** A pivot may be this much smaller than its column: the cautious end of the usual range of 0.01 to 0.1. */
const THRESHOLD = 0.1;
/** On a diagonal scaled to about 1, a smaller Cholesky pivot is what rounding leaves of 0. */
const MIN_POSITIVE = 1e-14;
const PANEL = 32;

let pivoting = 0;
let gap: usize = 0;
let front: usize = 0;
let size = 0;
// Column k of `lower` is that of L. Column k of `upper` is row k of DU, which is column k of LD if symmetric.
let lower: usize = 0;
let upper: usize = 0;
let rows: usize = 0;
let columns: usize = 0;
/** Pivots so far, and those among them that `front` has been updated for. */
let done = 0;
let applied = 0;

export function beginFactorization(kind: i32, imaginaryGap: usize, frontAddress: usize): void {
  pivoting = kind;
  gap = imaginaryGap;
  front = frontAddress;
}

function firstStoredRow(column: i32): i32 {
  return pivoting === UNSYMMETRIC ? 0 : column;
}

export function clearFront(order: i32): void {
  size = order;
  for (let j = 0; j < size; j++) {
    const top = firstStoredRow(j);
    clear(size - top, at(front, top + j * size));
    if (gap) clear(size - top, at(front, top + j * size) + gap);
  }
}

/** Adds what `storeRemainder` left of a child, whose rows and columns go to the rising `places` of this front. */
export function addRemainder(order: i32, from: usize, places: usize): void {
  for (let j = 0; j < order; j++) {
    const top = firstStoredRow(j);
    const target = at(front, getInteger(places, j) * size);
    for (let i = top; i < order; i++, from += 8) {
      const to = at(target, getInteger(places, i));
      store<f64>(to, load<f64>(to) + load<f64>(from));
      if (gap) store<f64>(to + gap, load<f64>(to + gap) + load<f64>(from + gap));
    }
  }
}

/** Packs the Schur complement; its lower triangle alone if symmetric. */
export function storeRemainder(to: usize): void {
  for (let j = done; j < size; j++) {
    const top = max(done, firstStoredRow(j));
    gather(size - top, at(front, top + j * size), 1, to);
    if (gap) gather(size - top, at(front, top + j * size) + gap, 1, to + gap);
    to = at(to, size - top);
  }
}

function magnitude(x: usize, i: i32): f64 {
  return gap ? abs(get(x, i)) + abs(get(x + gap, i)) : abs(get(x, i));
}

/** The largest magnitude among the live entries of x, but for two. */
export function largestBut(x: usize, first: i32, second: i32): f64 {
  let largest = 0.0;
  for (let i = done; i < size; i++) {
    const value = magnitude(x, i);
    if (value > largest && i !== first && i !== second) largest = value;
  }
  return largest;
}

/** The place of the largest entry of x that may be a pivot, other than `skipped`; that itself if there is none. */
function bestPartner(x: usize, summed: i32, skipped: i32): i32 {
  let best = skipped;
  for (let i = done; i < summed; i++) {
    if (i !== skipped && (best === skipped || magnitude(x, i) > magnitude(x, best))) best = i;
  }
  return best;
}

/** Takes from the live entries of y the pending columns of `panel`, weighted by row `line` of `weights`. */
export function subtractPending(y: usize, panel: usize, weights: usize, line: i32): void {
  const count = done - applied;
  if (count === 0) return;
  const a = at(panel, done + applied * size);
  const x = at(weights, line + applied * size);
  y = at(y, done);
  addColumns(size - done, count, -1, a, size, x, size, y);
  if (!gap) return;
  addColumns(size - done, count, 1, a + gap, size, x + gap, size, y);
  addColumns(size - done, count, -1, a, size, x + gap, size, y + gap);
  addColumns(size - done, count, -1, a + gap, size, x, size, y + gap);
}

function gatherParts(n: i32, x: usize, stride: i32, y: usize): void {
  gather(n, x, stride, y);
  if (gap) gather(n, x + gap, stride, y + gap);
}

function exchangeParts(n: i32, x: usize, xStride: i32, y: usize, yStride: i32): void {
  exchange(n, x, xStride, y, yStride);
  if (gap) exchange(n, x + gap, xStride, y + gap, yStride);
}

function exchangeIntegers(list: usize, i: i32, j: i32): void {
  const kept = getInteger(list, i);
  setInteger(list, i, getInteger(list, j));
  setInteger(list, j, kept);
}

/** Column j of the present Schur complement. */
function currentColumn(j: i32, y: usize): void {
  const top = max(done, firstStoredRow(j));
  gather(top - done, at(front, j + done * size), size, at(y, done));
  gatherParts(size - top, at(front, top + j * size), 1, at(y, top));
  subtractPending(y, lower, upper, j);
}

/** Exchanges rows and columns i ≤ j of a symmetric front, with `width` columns of `upper` in use. */
function exchangeSymmetric(i: i32, j: i32, width: i32): void {
  if (i === j) return;
  exchange(i - done, at(front, i + done * size), size, at(front, j + done * size), size);
  exchange(1, at(front, i + i * size), 1, at(front, j + j * size), 1);
  exchange(j - i - 1, at(front, i + 1 + i * size), 1, at(front, j + (i + 1) * size), size);
  exchange(size - j - 1, at(front, j + 1 + i * size), 1, at(front, j + 1 + j * size), 1);
  exchange(done, at(lower, i), size, at(lower, j), size);
  exchange(width - applied, at(upper, i + applied * size), size, at(upper, j + applied * size), size);
  exchangeIntegers(rows, i, j);
}

/** Entries `top` onwards of x, times re + i im. */
function scaleFrom(top: i32, x: usize, re: f64, im: f64): void {
  if (!gap) return copyScaled(size - top, re, at(x, top), at(x, top));
  for (let i = top; i < size; i++) {
    const a = get(x, i);
    const b = get(x + gap, i);
    set(x, i, a * re - b * im);
    set(x + gap, i, a * im + b * re);
  }
}

// Each pivot leaves two numbers in `inverses`: the diagonal entry of D⁻¹, and then its imaginary part or, if symmetric,
// the entry of D⁻¹ that couples it to the next pivot. A column of zeros leaves two zeros.

/** Tries column j as a pivot of order 1, and then of order 2. */
export function trySymmetric(j: i32, summed: i32, inverses: usize): bool {
  const k = done;
  const x = at(upper, k * size);
  const l = at(lower, k * size);
  currentColumn(j, x);
  const a = get(x, j);
  if (pivoting === DEFINITE ? a > MIN_POSITIVE : abs(a) >= THRESHOLD * largestBut(x, j, j)) {
    exchangeSymmetric(k, j, k + 1);
    const inverse = a === 0 ? 0 : 1 / a;
    copyScaled(size - k - 1, inverse, at(x, k + 1), at(l, k + 1));
    v128.store(at(inverses, 2 * k), f64x2(inverse, 0));
    done++;
    return true;
  }
  const r = bestPartner(x, summed, j);
  if (pivoting === DEFINITE || r === j) return false;
  const y = at(x, size);
  currentColumn(r, y);
  const b = get(x, r);
  const c = get(y, r);
  const determinant = a * c - b * b;
  const restX = largestBut(x, j, r);
  const restY = largestBut(y, j, r);
  const growth = max(abs(c) * restX + abs(b) * restY, abs(b) * restX + abs(a) * restY);
  // The first test keeps out a determinant that is mostly rounding.
  if (!(abs(determinant) > 0.5 * b * b && abs(determinant) >= THRESHOLD * growth) || b === 0) return false;
  exchangeSymmetric(k, j, k + 2);
  exchangeSymmetric(k + 1, r === k ? j : r, k + 2);
  const rest = size - k - 2;
  set(l, k + 1, 0);
  copyScaled(rest, c / determinant, at(x, k + 2), at(l, k + 2));
  addScaled(rest, -b / determinant, at(y, k + 2), at(l, k + 2));
  copyScaled(rest, a / determinant, at(y, k + 2), at(l, size + k + 2));
  addScaled(rest, -b / determinant, at(x, k + 2), at(l, size + k + 2));
  v128.store(at(inverses, 2 * k), f64x2(c / determinant, -b / determinant));
  v128.store(at(inverses, 2 * k + 2), f64x2(a / determinant, 0));
  done += 2;
  return true;
}

/** Tries the diagonal of column j, and then its largest entry in a row that may be eliminated. */
export function tryUnsymmetric(j: i32, summed: i32, inverses: usize): bool {
  const k = done;
  const l = at(lower, k * size);
  const u = at(upper, k * size);
  currentColumn(j, l);
  const least = THRESHOLD * largestBut(l, -1, -1);
  const i = magnitude(l, j) >= least ? j : bestPartner(l, summed, j);
  if (!(magnitude(l, i) >= least)) return false;
  if (i !== k) {
    exchangeParts(size - k, at(front, k + k * size), size, at(front, i + k * size), size);
    exchangeParts(k + 1, at(lower, k), size, at(lower, i), size);
    exchangeIntegers(rows, k, i);
  }
  if (j !== k) {
    exchangeParts(size - k, at(front, k + k * size), 1, at(front, k + j * size), 1);
    exchangeParts(k, at(upper, k), size, at(upper, j), size);
    exchangeIntegers(columns, k, j);
  }
  gatherParts(size - k, at(front, k + k * size), size, at(u, k));
  subtractPending(u, upper, lower, k);
  const inverse = magnitude(l, k) === 0 ? f64x2.splat(0) : quotient(1, 0, get(l, k), gap ? get(l + gap, k) : 0);
  v128.store(at(inverses, 2 * k), inverse);
  scaleFrom(k + 1, l, f64x2.extract_lane(inverse, 0), f64x2.extract_lane(inverse, 1));
  done++;
  return true;
}

function applyPending(): void {
  const rest = size - done;
  const count = done - applied;
  const l = at(lower, done + applied * size);
  const u = at(upper, done + applied * size);
  const f = at(front, done + done * size);
  if (rest * count < 32) {
    // Too little to repay packing.
    for (let j = done; j < size; j++) subtractPending(at(front, j * size), lower, upper, j);
  } else {
    addProduct(rest, rest, count, -1, l, 1, size, u, size, 1, f, size, pivoting !== UNSYMMETRIC);
    if (gap) {
      addProduct(rest, rest, count, 1, l + gap, 1, size, u + gap, size, 1, f, size, false);
      addProduct(rest, rest, count, -1, l, 1, size, u + gap, size, 1, f + gap, size, false);
      addProduct(rest, rest, count, -1, l + gap, 1, size, u, size, 1, f + gap, size, false);
    }
  }
  applied = done;
}

/**
 * Eliminates what it can and returns the number of pivots. The first `delayed` columns have failed in a child, and are
 * tried last. `lowerPanel` and `upperPanel` end with the columns of L and of U', both without their unit diagonal.
 */
export function eliminate(
  summed: i32,
  delayed: i32,
  lowerPanel: usize,
  upperPanel: usize,
  rowList: usize,
  columnList: usize,
  inverses: usize,
): i32 {
  lower = lowerPanel;
  upper = upperPanel;
  rows = rowList;
  columns = columnList;
  done = applied = 0;
  for (let j = delayed, failures = 0; failures < summed - done; j++) {
    if (j < done || j >= summed) j = done;
    if (pivoting === UNSYMMETRIC ? tryUnsymmetric(j, summed, inverses) : trySymmetric(j, summed, inverses))
      failures = 0;
    else if (pivoting === DEFINITE) return done;
    else failures++;
    if (done - applied >= PANEL) applyPending();
  }
  applyPending();
  if (pivoting === UNSYMMETRIC) {
    for (let k = 0; k < done; k++)
      scaleFrom(k + 1, at(upper, k * size), get(inverses, 2 * k), get(inverses, 2 * k + 1));
  }
  return done;
}
