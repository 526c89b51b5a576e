/** Solves with a matrix at many shifts, through its complex Schur form. */
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import type { Schur } from './schur';
import type { Complex, ComplexMatrix, ComplexVector } from './types';
import { indices } from './vector';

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

/** (sI - T)⁻¹X for an upper triangular T. */
export function solveResolvent(T: ComplexMatrix, s: Complex, X: complexMatrix.Dense): ComplexMatrix {
  const Y = complexMatrix.scale(X, complex.of(-1));
  for (let j = 0; j < Y.cols; j++) solveShiftedInPlace(T, complex.scale(s, -1), complexMatrix.column(Y, j));
  return Y;
}

/** Read backwards, a Schur form of A is one of A^H. */
export function adjointSchur({ T, Z, values }: Schur<ComplexMatrix>): Schur<ComplexMatrix> {
  const reversed = indices(T.rows).reverse();
  return {
    T: complexMatrix.select(complexMatrix.adjoint(T), reversed, reversed),
    Z: complexMatrix.select(Z, null, reversed),
    values: values.map(complex.conjugate).reverse(),
  };
}
