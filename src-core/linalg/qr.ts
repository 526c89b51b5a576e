/** Householder QR factorisations, in O(mn²). `full` makes Q square; otherwise it has min(m, n) columns. */
import { upperTriangle } from './cholesky';
import { zeroVector } from './complex';
import * as complexMatrix from './complex-matrix';
import { COMPLEX_WORK, lapack, lead, WORK } from './lapack/call';
import { columnRange, copy, matrixOf, setBlock, zeros } from './matrix';
import type { ComplexMatrix, ComplexVector, Matrix } from './types';

function unpack(F: Matrix, tau: Float64Array, full: boolean): { Q: Matrix; R: Matrix } {
  const Q = zeros(F.rows, full ? F.rows : tau.length);
  setBlock(Q, 0, 0, columnRange(F, 0, tau.length));
  lapack('dorgqr', Q.rows, Q.cols, tau.length, Q, lead(Q), tau, WORK);
  return { Q, R: upperTriangle(F, Q.cols) };
}

function reflect(A: Matrix): [F: Matrix, tau: Float64Array] {
  const F = copy(A);
  const tau = new Float64Array(Math.min(A.rows, A.cols));
  if (tau.length > 0) lapack('dgeqrf', F.rows, F.cols, F, lead(F), tau, WORK);
  return [F, tau];
}

export function qr(A: Matrix, full: boolean = false): { Q: Matrix; R: Matrix } {
  return unpack(...reflect(A), full);
}

/** R alone, with min(m, n) rows. */
export function triangularFactor(A: Matrix): Matrix {
  const [F, tau] = reflect(A);
  return upperTriangle(F, tau.length);
}

/** QR holds the columns of A in the given `order`, which makes R's diagonal fall in size. */
export function pivotedQR(A: Matrix, full: boolean = false): { Q: Matrix; R: Matrix; order: Int32Array } {
  const F = copy(A);
  const tau = new Float64Array(Math.min(A.rows, A.cols));
  const pivots = new Int32Array(A.cols);
  if (tau.length > 0) lapack('dgeqp3', F.rows, F.cols, F, lead(F), pivots, tau, WORK);
  return { ...unpack(F, tau, full), order: pivots.map((pivot, j) => (tau.length > 0 ? pivot - 1 : j)) };
}

/** The embedded LAPACK does not export zungqr, so the reflectors are multiplied out here, last first. */
function unpackComplex(F: ComplexMatrix, tau: ComplexVector, full: boolean): { Q: ComplexMatrix; R: ComplexMatrix } {
  const m = F.rows;
  const Q = complexMatrix.fromParts(matrixOf(m, full ? m : tau.re.length, (i, j) => Number(i === j)));
  for (let k = tau.re.length - 1; k >= 0; k--) {
    const { re: a, im: b } = complexMatrix.copy(complexMatrix.column(F, k));
    [a[k], b[k]] = [1, 0];
    for (let j = k; j < Q.cols; j++) {
      const { re: x, im: y } = complexMatrix.column(Q, j);
      let re = 0;
      let im = 0;
      for (let i = k; i < m; i++) {
        re += a[i] * x[i] + b[i] * y[i];
        im += a[i] * y[i] - b[i] * x[i];
      }
      const p = tau.re[k] * re - tau.im[k] * im;
      const q = tau.re[k] * im + tau.im[k] * re;
      for (let i = k; i < m; i++) {
        x[i] -= a[i] * p - b[i] * q;
        y[i] -= a[i] * q + b[i] * p;
      }
    }
  }
  return { Q, R: complexMatrix.mapParts(F, (part) => upperTriangle(part, Q.cols)) };
}

export function complexQR(A: complexMatrix.Dense, full: boolean = false): { Q: ComplexMatrix; R: ComplexMatrix } {
  const F = complexMatrix.copy(A);
  const tau = zeroVector(Math.min(A.rows, A.cols));
  if (tau.re.length > 0) lapack('zgeqrf', F.rows, F.cols, F, lead(F), tau, COMPLEX_WORK);
  return unpackComplex(F, tau, full);
}
