// The kernels own no memory: every array is an address that the host supplies. Matrices are column-major, and their
// strides count entries, not bytes.

/** The address of double number `index` of an array. */
export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function getInteger(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

/** sum + ab in both lanes, rounded twice. */
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function minusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** (a + ib)/(c + id) as the lanes (real, imaginary), by Smith's rule. */
export function quotient(a: f64, b: f64, c: f64, d: f64): v128 {
  if (abs(c) >= abs(d)) {
    const ratio = d / c;
    return f64x2.div(f64x2(a + b * ratio, b - a * ratio), f64x2.splat(c + d * ratio));
  }
  const ratio = c / d;
  return f64x2.div(f64x2(a * ratio + b, b * ratio - a), f64x2.splat(c * ratio + d));
}
