// Residuals of a sparse system, for iterations that spend their time on them. Both return |r|².
import { at, get, getInteger, laneSum, minusProduct, plusProduct, set } from './memory';

/** r = b - Ax for A in compressed rows. */
export function residualByRows(
  n: i32,
  starts: usize,
  columns: usize,
  values: usize,
  b: usize,
  x: usize,
  r: usize,
): f64 {
  let squares: f64 = 0;
  for (let i = 0, k = 0; i < n; i++) {
    let total = get(b, i);
    for (const end = getInteger(starts, i + 1); k < end; k++) total -= get(values, k) * get(x, getInteger(columns, k));
    set(r, i, total);
    squares += total * total;
  }
  return squares;
}

/**
 * r = b - Ax for A of `count` diagonals: `values` holds, for each four rows in turn, four entries of each diagonal.
 * The arrays are filled up with zeros to a multiple of four rows, and x also as far as the offsets reach.
 */
export function residualByDiagonals(
  n: i32,
  count: i32,
  offsets: usize,
  values: usize,
  b: usize,
  x: usize,
  r: usize,
): f64 {
  let squares = f64x2.splat(0);
  for (const end = at(b, n); b < end; b += 32, x += 32, r += 32) {
    let top = v128.load(b);
    let bottom = v128.load(b, 16);
    for (let d = 0; d < count; d++, values += 32) {
      const from = at(x, getInteger(offsets, d));
      top = minusProduct(top, v128.load(values), v128.load(from));
      bottom = minusProduct(bottom, v128.load(values, 16), v128.load(from, 16));
    }
    v128.store(r, top);
    v128.store(r, bottom, 16);
    squares = f64x2.add(squares, plusProduct(f64x2.mul(top, top), bottom, bottom));
  }
  return laneSum(squares);
}

/** step = alpha r + beta step, then x += step; n is rounded up to an even number. */
export function advance(n: i32, alpha: f64, r: usize, beta: f64, step: usize, x: usize): void {
  for (const end = at(x, n); x < end; x += 16, r += 16, step += 16) {
    const next = plusProduct(f64x2.mul(f64x2.splat(alpha), v128.load(r)), f64x2.splat(beta), v128.load(step));
    v128.store(step, next);
    v128.store(x, f64x2.add(v128.load(x), next));
  }
}
