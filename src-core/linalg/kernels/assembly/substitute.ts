// Triangular solves on a block (see block.ts) with the panels that front.ts leaves. A front's record is six integers:
// its size, its pivots, and for L and then for U' the addresses of the panel and of its list of block rows.
// A complex product is two real passes, the second with the panel's imaginary part and i times the block.
import { rowOf } from './block';
import { at, getInteger, minusProduct, plusProduct } from './memory';

const RECORD_BYTES = 24;

function listed(block: usize, list: usize, i: i32): usize {
  return rowOf(block, getInteger(list, i));
}

function leftHalf(row: usize, turned: bool): v128 {
  return turned ? f64x2.neg(v128.load(row, 16)) : v128.load(row);
}

function rightHalf(row: usize, turned: bool): v128 {
  return turned ? v128.load(row) : v128.load(row, 16);
}

function subtractRow(row: usize, left: v128, right: v128, turned: bool): void {
  v128.store(row, turned ? f64x2.add(v128.load(row), right) : f64x2.sub(v128.load(row), left));
  v128.store(row, f64x2.sub(v128.load(row, 16), turned ? left : right), 16);
}

/** Rows from `top` up to `bottom` lose column j of the panel times row j. */
function spreadOne(panel: usize, size: i32, list: usize, x: usize, j: i32, top: i32, bottom: i32, turned: bool): void {
  const left = leftHalf(listed(x, list, j), turned);
  const right = rightHalf(listed(x, list, j), turned);
  const column = at(panel, j * size);
  for (let i = top; i < bottom; i++) {
    const row = listed(x, list, i);
    const entry = v128.load64_splat(at(column, i));
    v128.store(row, minusProduct(v128.load(row), entry, left));
    v128.store(row, minusProduct(v128.load(row, 16), entry, right), 16);
  }
}

/** The same for columns j to j + 3 and all rows below them. */
export function spreadFour(panel: usize, size: i32, list: usize, x: usize, j: i32, turned: bool): void {
  const left0 = leftHalf(listed(x, list, j), turned);
  const right0 = rightHalf(listed(x, list, j), turned);
  const left1 = leftHalf(listed(x, list, j + 1), turned);
  const right1 = rightHalf(listed(x, list, j + 1), turned);
  const left2 = leftHalf(listed(x, list, j + 2), turned);
  const right2 = rightHalf(listed(x, list, j + 2), turned);
  const left3 = leftHalf(listed(x, list, j + 3), turned);
  const right3 = rightHalf(listed(x, list, j + 3), turned);
  const step = (<usize>size) << 3;
  for (let i = j + 4, p = at(panel, i + j * size); i < size; i++, p += 8) {
    const row = listed(x, list, i);
    let entry = v128.load64_splat(p);
    let left = minusProduct(v128.load(row), entry, left0);
    let right = minusProduct(v128.load(row, 16), entry, right0);
    entry = v128.load64_splat(p + step);
    left = minusProduct(left, entry, left1);
    right = minusProduct(right, entry, right1);
    entry = v128.load64_splat(p + 2 * step);
    left = minusProduct(left, entry, left2);
    right = minusProduct(right, entry, right2);
    entry = v128.load64_splat(p + 3 * step);
    v128.store(row, minusProduct(left, entry, left3));
    v128.store(row, minusProduct(right, entry, right3), 16);
  }
}

/** Row j loses the rows from `top` up to `bottom`, weighted by column j of the panel. */
function collectOne(panel: usize, size: i32, list: usize, x: usize, j: i32, top: i32, bottom: i32, turned: bool): void {
  let left = f64x2.splat(0);
  let right = left;
  const column = at(panel, j * size);
  for (let i = top; i < bottom; i++) {
    const row = listed(x, list, i);
    const entry = v128.load64_splat(at(column, i));
    left = plusProduct(left, entry, v128.load(row));
    right = plusProduct(right, entry, v128.load(row, 16));
  }
  subtractRow(listed(x, list, j), left, right, turned);
}

/** The same for columns j to j + 3 and all rows below them. */
export function collectFour(panel: usize, size: i32, list: usize, x: usize, j: i32, turned: bool): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  const step = (<usize>size) << 3;
  for (let i = j + 4, p = at(panel, i + j * size); i < size; i++, p += 8) {
    const row = listed(x, list, i);
    const left = v128.load(row);
    const right = v128.load(row, 16);
    let entry = v128.load64_splat(p);
    left0 = plusProduct(left0, entry, left);
    right0 = plusProduct(right0, entry, right);
    entry = v128.load64_splat(p + step);
    left1 = plusProduct(left1, entry, left);
    right1 = plusProduct(right1, entry, right);
    entry = v128.load64_splat(p + 2 * step);
    left2 = plusProduct(left2, entry, left);
    right2 = plusProduct(right2, entry, right);
    entry = v128.load64_splat(p + 3 * step);
    left3 = plusProduct(left3, entry, left);
    right3 = plusProduct(right3, entry, right);
  }
  subtractRow(listed(x, list, j), left0, right0, turned);
  subtractRow(listed(x, list, j + 1), left1, right1, turned);
  subtractRow(listed(x, list, j + 2), left2, right2, turned);
  subtractRow(listed(x, list, j + 3), left3, right3, turned);
}

export function forwardFront(size: i32, pivots: i32, panel: usize, list: usize, gap: usize, x: usize): void {
  const grouped = pivots & ~3;
  for (let j = 0; j < pivots; j++) {
    const bottom = j < grouped ? (j | 3) + 1 : size;
    inline.always(spreadOne(panel, size, list, x, j, j + 1, bottom, false));
    if (gap) inline.always(spreadOne(panel + gap, size, list, x, j, j + 1, bottom, true));
    if ((j & 3) !== 3) continue;
    spreadFour(panel, size, list, x, j - 3, false);
    if (gap) spreadFour(panel + gap, size, list, x, j - 3, true);
  }
}

export function backwardFront(size: i32, pivots: i32, panel: usize, list: usize, gap: usize, x: usize): void {
  const grouped = pivots & ~3;
  for (let j = pivots - 1; j >= 0; j--) {
    if ((j & 3) === 3) {
      collectFour(panel, size, list, x, j - 3, false);
      if (gap) collectFour(panel + gap, size, list, x, j - 3, true);
    }
    const bottom = j < grouped ? (j | 3) + 1 : size;
    inline.always(collectOne(panel, size, list, x, j, j + 1, bottom, false));
    if (gap) inline.always(collectOne(panel + gap, size, list, x, j, j + 1, bottom, true));
  }
}

function panelOf(record: usize, side: i32): usize {
  return getInteger(record, 2 + 2 * side);
}

function listOf(record: usize, side: i32): usize {
  return getInteger(record, 3 + 2 * side);
}

/** X becomes L⁻¹X on side 0, and U'⁻¹X on side 1. */
export function forward(fronts: i32, records: usize, side: i32, gap: usize, x: usize): void {
  for (let f = 0; f < fronts; f++) {
    const record = records + f * RECORD_BYTES;
    forwardFront(getInteger(record, 0), getInteger(record, 1), panelOf(record, side), listOf(record, side), gap, x);
  }
}

/** X becomes L'⁻¹X on side 0, and U⁻¹X on side 1. */
export function backward(fronts: i32, records: usize, side: i32, gap: usize, x: usize): void {
  for (let f = fronts - 1; f >= 0; f--) {
    const record = records + f * RECORD_BYTES;
    backwardFront(getInteger(record, 0), getInteger(record, 1), panelOf(record, side), listOf(record, side), gap, x);
  }
}

/** Y = D⁻¹X, reading the rows that `side` lists and writing those of the other side. */
export function divide(fronts: i32, records: usize, side: i32, gap: usize, inverses: usize, x: usize, y: usize): void {
  for (let f = 0; f < fronts; f++) {
    const record = records + f * RECORD_BYTES;
    const from = listOf(record, side);
    for (let k = 0, pivots = getInteger(record, 1); k < pivots; k++, inverses += 16) {
      const row = listed(x, from, k);
      const diagonal = v128.load64_splat(inverses);
      let left = f64x2.mul(diagonal, v128.load(row));
      let right = f64x2.mul(diagonal, v128.load(row, 16));
      const withNext = load<f64>(inverses, 8);
      const other = withNext !== 0 || gap || k === 0 ? withNext : load<f64>(inverses - 8);
      if (other !== 0) {
        const partner = gap ? row : listed(x, from, withNext !== 0 ? k + 1 : k - 1);
        left = plusProduct(left, f64x2.splat(other), leftHalf(partner, gap !== 0));
        right = plusProduct(right, f64x2.splat(other), rightHalf(partner, gap !== 0));
      }
      const to = listed(y, listOf(record, 1 - side), k);
      v128.store(to, left);
      v128.store(to, right, 16);
    }
  }
}
