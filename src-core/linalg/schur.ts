/**
 * Hessenberg, Schur and QZ forms by orthogonal transformations, and their reordering. O(n³). What comes from an
 * iteration is verified, and found another way if it fails.
 */
import { refuse } from '../base/errors';
import { powerOfTwo } from './balance';
import * as complex from './complex';
import * as complexMatrix from './complex-matrix';
import { COMPLEX_WORK, lapack, lead, real, scratch, WORK } from './lapack/call';
import { copy, entry, matrixOf, scale, zeros } from './matrix';
import { qzForms, type Fractions, type QZ } from './qz';
import type { Complex, ComplexMatrix, Matrix } from './types';
import { sizeOf } from './verify/probe';
import { firstVerified, refuseUnverified, turned, turnedBack, turns } from './verify/retry';
import { isQZForm, isSchurForm } from './verify/schur';

/** A = QHQ' with H upper Hessenberg. Q's first column is e₁. */
export function hessenberg(A: Matrix): { H: Matrix; Q: Matrix } {
  const n = A.rows;
  if (n === 0) return { H: A, Q: A };
  const Q = copy(A);
  const tau = new Float64Array(n);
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

function realByDriver(A: Matrix): Schur | null {
  const n = A.rows;
  const T = copy(A);
  const Z = zeros(n);
  const values = complex.zeroVector(n);
  const info = lapack('dgees', 'V', 'N', null, n, T, lead(T), 0, values.re, values.im, Z, lead(Z), WORK, null);
  return info > 0 ? null : { T, Z, values: complex.toList(values) };
}

function complexByDriver(A: ComplexMatrix): Schur<ComplexMatrix> | null {
  const n = A.rows;
  const T = complexMatrix.copy(A);
  const Z = complexMatrix.zeros(n);
  const values = complex.zeroVector(n);
  const info = lapack('zgees', 'V', 'N', null, n, T, lead(T), 0, values, Z, lead(Z), COMPLEX_WORK, scratch(n), null);
  return info > 0 ? null : { T, Z, values: complex.toList(values) };
}

function verifiedSchur<M extends complexMatrix.Dense>(A: M, byDriver: (A: M) => Schur<M> | null): Schur<M> {
  return firstVerified('Schur form', attempts(A, byDriver), (form) => isSchurForm(A, form));
}

function* attempts<M extends complexMatrix.Dense>(
  A: M,
  byDriver: (A: M) => Schur<M> | null,
): Generator<Schur<M> | null> {
  yield byDriver(A);
  for (const Q of turns(A.rows)) {
    const form = byDriver(turned(A, Q));
    yield form && { ...form, Z: turnedBack(Q, form.Z) };
  }
}

export function realSchur(A: Matrix): Schur {
  return verifiedSchur(A, realByDriver);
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
  const T = copy(form.T);
  const Z = copy(form.Z);
  const values = complex.zeroVector(n);
  const count = new Int32Array(1);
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
  const T = complexMatrix.copy(form.T);
  const Z = complexMatrix.copy(form.Z);
  form.values.forEach((value, k) => {
    if (value.im <= 0) return;
    // A standard block [a b; c a] has the eigenvector (b, i Im λ), which becomes the first column.
    const b = entry(form.T, k, k + 1);
    const length = Math.hypot(b, value.im);
    const c = b / length;
    const s = complex.of(0, value.im / length);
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
  return 'im' in A ? verifiedSchur(A, complexByDriver) : triangularize(realSchur(A));
}

/** Moves the chosen eigenvalues to the top left; null if LAPACK finds a swap too inexact. Overwrites the form. */
function reorderQZ(form: QZ, chosen: Int32Array): (QZ & { count: number }) | null {
  const { S, T, Z, beta } = form;
  const n = S.rows;
  const alpha = complex.zeroVector(n);
  const count = new Int32Array(1);
  const outputs = [alpha.re, alpha.im, beta, null, 1, Z, lead(Z), count];
  const unused = [real(0), real(0), new Float64Array(2), scratch(4 * n + 16), 4 * n + 16, scratch(1), 1];
  if (lapack('dtgsen', 0, 0, 1, chosen, n, S, lead(S), T, lead(T), ...outputs, ...unused) > 0) return null;
  return { S, T, Z, alpha: complex.toList(alpha), beta, count: count[0] };
}

/** What to divide a huge or tiny matrix by, and otherwise 1. dtgsen does not scale, and may loop for ever on an overflow. */
function unitOf(A: Matrix): number {
  const size = sizeOf(A);
  return size > 1e50 || size < 1e-50 ? powerOfTwo(size / 2) : 1;
}

/**
 * An orthonormal basis of the right deflating subspace of A - λB that belongs to the chosen eigenvalues α/β, by an
 * ordered real QZ form. All eigenvalues are returned, the chosen ones first. LAPACK rejects a swap whose error passes
 * 10ε or 20ε, which rounding alone can cause, so a rejection too is retried on another form.
 */
export function deflatingSubspace(
  A: Matrix,
  B: Matrix,
  isChosen: (alpha: Complex, beta: number) => boolean,
): { Z: Matrix; count: number; alpha: Complex[]; beta: Float64Array } {
  const unitA = unitOf(A);
  const unitB = unitOf(B);
  const scaledA = scale(A, 1 / unitA);
  const scaledB = scale(B, 1 / unitB);
  const inGivenUnits = ({ alpha, beta }: Fractions): Fractions => ({
    alpha: alpha.map((value) => complex.scale(value, unitA)),
    beta: beta.map((value) => value * unitB),
  });
  let wasSwapRejected = false;
  for (const form of qzForms(scaledA, scaledB)) {
    if (!isQZForm(scaledA, scaledB, form)) continue;
    const { alpha, beta } = inGivenUnits(form);
    const ordered = reorderQZ(
      form,
      Int32Array.from(alpha, (value, k) => Number(isChosen(value, beta[k]))),
    );
    if (ordered === null) wasSwapRejected = true;
    else if (isQZForm(scaledA, scaledB, ordered))
      return { Z: ordered.Z, count: ordered.count, ...inGivenUnits(ordered) };
  }
  return wasSwapRejected ? refuseReordering() : refuseUnverified('QZ');
}
