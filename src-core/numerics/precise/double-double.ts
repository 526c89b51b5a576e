/**
 * Numbers of about 32 digits, each the unevaluated sum of two doubles. For sums whose terms cancel,
 * such as a polynomial in z near z = 1. Dekker, "A floating-point technique for extending the
 * available precision", 1971. Values should stay below 1e300.
 */
export interface DoubleDouble {
  /** The nearest double. */
  high: number;
  low: number;
}

/** 2²⁷ + 1, which cuts a double into two halves whose products are exact. */
const SPLITTER = 134217729;

export const of = (value: number): DoubleDouble => ({ high: value, low: 0 });

/** a + b - sum, exactly, where `sum` is the rounded a + b. */
export function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** ab - product, exactly, where `product` is the rounded ab. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

function sumOf(a: number, b: number): DoubleDouble {
  const high = a + b;
  return { high, low: sumError(a, b, high) };
}

export function add(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const leading = a.high + b.high;
  return sumOf(leading, sumError(a.high, b.high, leading) + a.low + b.low);
}

export function subtract(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  return add(a, { high: -b.high, low: -b.low });
}

export function scale(a: DoubleDouble, factor: number): DoubleDouble {
  const leading = a.high * factor;
  return sumOf(leading, productError(a.high, factor, leading) + a.low * factor);
}

export function multiply(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const leading = a.high * b.high;
  return sumOf(leading, productError(a.high, b.high, leading) + a.low * b.high + a.high * b.low);
}

export function divide(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const quotient = a.high / b.high;
  return sumOf(quotient, subtract(a, scale(b, quotient)).high / b.high);
}
