/** Hessenberg, Schur and QZ forms by orthogonal transformations, and their reordering. O(n³). */
import { refuse } from '../errors';
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import { COMPLEX_WORK, lapack, lapackOrRefuse, lead, real, scratch, WORK } from './lapack/call';
import { copy, entry, matrixOf, zeros } from './matrix';
import type { Complex, ComplexMatrix, Matrix } from './types';

/** A = QHQ' with H upper Hessenberg. Q's first column is e₁. */
export function hessenberg(A: Matrix): { H: Matrix; Q: Matrix } {
  const n = A.rows;
  if (n === 0) return { H: A, Q: A };
  const [Q, tau] = [copy(A), new Float64Array(n)];
  lapack('dgehrd', n, 1, n, Q, n, tau, WORK);
  const H = matrixOf(n, n, (i, j) => (i <= j + 1 ? entry(Q, i, j) : 0));
  lapack('dorghr', n, 1, n, Q, n, tau, WORK);
  return { H, Q };
}

/** A = ZTZ^H. `values` follow T's diagonal; in the real form a pair is a 2 × 2 block, its upper member first. */
export interface Schur<Factor = Matrix> {
  T: Factor;
  Z: Factor;
  values: Complex[];
}

export function realSchur(A: Matrix): Schur {
  const n = A.rows;
  const [T, Z, values] = [copy(A), zeros(n), complex.zeroVector(n)];
  lapackOrRefuse('dgees', 'V', 'N', null, n, T, lead(T), 0, values.re, values.im, Z, lead(Z), WORK, null);
  return { T, Z, values: complex.toList(values) };
}

function refuseReordering(): never {
  refuse('no-solution', 'Two poles are too close to be told apart, so the model cannot be split between them.');
}

/** Moves the chosen eigenvalues, `count` in all, to the top left. Choosing one member of a pair chooses both. */
export function reorderSchur(
  form: Schur,
  isFirst: (value: Complex, index: number) => boolean,
): Schur & { count: number } {
  const n = form.T.rows;
  const [T, Z, values, count] = [copy(form.T), copy(form.Z), complex.zeroVector(n), new Int32Array(1)];
  const chosen = Int32Array.from(form.values, (value, index) => Number(isFirst(value, index)));
  const room = [scratch(n), Math.max(1, n), scratch(1), 1];
  if (
    lapack(
      'dtrsen',
      'N',
      'V',
      chosen,
      n,
      T,
      lead(T),
      Z,
      lead(Z),
      values.re,
      values.im,
      count,
      real(0),
      real(0),
      ...room,
    ) > 0
  ) {
    refuseReordering();
  }
  return { T, Z, values: complex.toList(values), count: count[0] };
}

/** Columns (or, by the strides, rows) x and y become cx + sy and cy - s̄x. */
function rotate(A: ComplexMatrix, x: number, y: number, stride: number, count: number, c: number, s: Complex): void {
  const { re, im } = A;
  for (let k = 0; k < count; k++, x += stride, y += stride) {
    const xr = re[x];
    const xi = im[x];
    re[x] = c * xr + s.re * re[y] - s.im * im[y];
    im[x] = c * xi + s.re * im[y] + s.im * re[y];
    re[y] = c * re[y] - s.re * xr - s.im * xi;
    im[y] = c * im[y] - s.re * xi + s.im * xr;
  }
}

/** Makes a real Schur form triangular, by one rotation a pair, in O(n²). */
export function triangularize(form: Schur): Schur<ComplexMatrix> {
  const n = form.T.rows;
  const [T, Z] = [complexMatrix.copy(form.T), complexMatrix.copy(form.Z)];
  form.values.forEach((value, k) => {
    if (value.im <= 0) return;
    // A standard block [a b; c a] has the eigenvector (b, i Im λ), which becomes the first column.
    const b = entry(form.T, k, k + 1);
    const length = Math.hypot(b, value.im);
    const [c, s] = [b / length, complex.of(0, value.im / length)];
    rotate(T, k * n, (k + 1) * n, 1, k + 2, c, s);
    rotate(T, k + k * n, k + 1 + k * n, n, n - k, c, complex.conjugate(s));
    rotate(Z, k * n, (k + 1) * n, 1, n, c, s);
    complexMatrix.setEntry(T, k, k, value);
    complexMatrix.setEntry(T, k + 1, k, complex.of(0));
    complexMatrix.setEntry(T, k + 1, k + 1, complex.conjugate(value));
  });
  return { T, Z, values: form.values };
}

export function complexSchur(A: complexMatrix.Dense): Schur<ComplexMatrix> {
  if (!('im' in A)) return triangularize(realSchur(A));
  const n = A.rows;
  const [T, Z, values] = [complexMatrix.copy(A), complexMatrix.zeros(n), complex.zeroVector(n)];
  lapackOrRefuse('zgees', 'V', 'N', null, n, T, lead(T), 0, values, Z, lead(Z), COMPLEX_WORK, scratch(n), null);
  return { T, Z, values: complex.toList(values) };
}

/**
 * An orthonormal basis of the right deflating subspace of A - λB that belongs to the chosen eigenvalues α/β, by an
 * ordered real QZ form. All eigenvalues are returned, the chosen ones first.
 */
export function deflatingSubspace(
  A: Matrix,
  B: Matrix,
  isChosen: (alpha: Complex, beta: number) => boolean,
): { Z: Matrix; count: number; alpha: Complex[]; beta: Float64Array } {
  const n = A.rows;
  const [S, T, Z, alpha, beta, count] = [
    copy(A),
    copy(B),
    zeros(n),
    complex.zeroVector(n),
    new Float64Array(n),
    new Int32Array(1),
  ];
  const pencil = [n, S, lead(S), T, lead(T)];
  const outputs = [alpha.re, alpha.im, beta, null, 1, Z, lead(Z)];
  lapackOrRefuse('dgges', 'N', 'V', 'N', null, ...pencil, 0, ...outputs, WORK, null);
  const chosen = Int32Array.from(complex.toList(alpha), (value, k) => Number(isChosen(value, beta[k])));
  const unused = [real(0), real(0), new Float64Array(2), scratch(4 * n + 16), 4 * n + 16, scratch(1), 1];
  if (lapack('dtgsen', 0, 0, 1, chosen, ...pencil, ...outputs, count, ...unused) > 0) refuseReordering();
  return { Z, count: count[0], alpha: complex.toList(alpha), beta };
}
