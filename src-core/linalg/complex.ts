/** Complex numbers. Import as a namespace: `import * as complex from`. */
import type { Complex, ComplexVector } from './types';

export const of = (re: number, im: number = 0): Complex => ({ re, im });
export const polar = (modulus: number, angle: number): Complex =>
  of(modulus * Math.cos(angle), modulus * Math.sin(angle));
export const add = (a: Complex, b: Complex): Complex => of(a.re + b.re, a.im + b.im);
export const subtract = (a: Complex, b: Complex): Complex => of(a.re - b.re, a.im - b.im);
export const multiply = (a: Complex, b: Complex): Complex => of(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (a: Complex, factor: number): Complex => of(a.re * factor, a.im * factor);
export const conjugate = (a: Complex): Complex => of(a.re, -a.im);
export const areEqual = (a: Complex, b: Complex): boolean => a.re === b.re && a.im === b.im;
export const abs = (a: Complex): number => Math.hypot(a.re, a.im);

/** `Math.hypot` is ten times slower than a square root, and needed only where a square leaves the range of numbers. */
export function distance(a: Complex, b: Complex): number {
  const x = a.re - b.re;
  const y = a.im - b.im;
  const square = x * x + y * y;
  return square > 1e-280 && square < 1e280 ? Math.sqrt(square) : Math.hypot(x, y);
}

/** In (-π, π]: a negative zero in the imaginary part does not change the branch. */
export const angle = (a: Complex): number => Math.atan2(a.im + 0, a.re);
export const exp = (a: Complex): Complex => polar(Math.exp(a.re), a.im);
export const log = (a: Complex): Complex => of(Math.log(abs(a)), angle(a));

/** Smith's division, which does not overflow in between. */
export function divide(a: Complex, b: Complex): Complex {
  if (Math.abs(b.re) >= Math.abs(b.im)) {
    const ratio = b.im / b.re;
    const size = b.re + b.im * ratio;
    return of((a.re + a.im * ratio) / size, (a.im - a.re * ratio) / size);
  }
  const ratio = b.re / b.im;
  const size = b.re * ratio + b.im;
  return of((a.re * ratio + a.im) / size, (a.im * ratio - a.re) / size);
}

/** The root with a real part of at least 0. */
export function sqrt(a: Complex): Complex {
  const larger = Math.sqrt((abs(a) + Math.abs(a.re)) / 2);
  if (larger === 0) return of(0);
  const smaller = a.im / (2 * larger);
  return a.re >= 0 ? of(larger, smaller) : of(Math.abs(smaller), a.im < 0 ? -larger : larger);
}

export function toList(vector: ComplexVector): Complex[] {
  return Array.from(vector.re, (re, index) => of(re, vector.im[index]));
}

export function toVector(list: readonly Complex[]): ComplexVector {
  return { re: Float64Array.from(list, (z) => z.re), im: Float64Array.from(list, (z) => z.im) };
}

export function zeroVector(length: number): ComplexVector {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}
