import type { Complex, ComplexMatrix, ComplexVector } from './types';

/**
 * Overwrites the first `order` entries of x with (T + shift I)⁻¹x, for the leading block of an upper triangular T.
 * With a Schur form, that solves at any shift in O(n²).
 */
export function solveShiftedInPlace(T: ComplexMatrix, shift: Complex, x: ComplexVector, order: number = T.rows): void {
  const { re: a, im: b, rows: n } = T;
  const { re, im } = x;
  for (let j = order - 1; j >= 0; j--) {
    const start = j * n;
    const size = Math.abs(a[start + j] + shift.re) + Math.abs(b[start + j] + shift.im);
    const c = (a[start + j] + shift.re) / size;
    const d = (b[start + j] + shift.im) / size;
    const divisor = (c * c + d * d) * size;
    const p = (re[j] * c + im[j] * d) / divisor;
    const q = (im[j] * c - re[j] * d) / divisor;
    re[j] = p;
    im[j] = q;
    for (let i = 0; i < j; i++) {
      re[i] -= a[start + i] * p - b[start + i] * q;
      im[i] -= a[start + i] * q + b[start + i] * p;
    }
  }
}
