/** Tests of Schur and QZ forms, in O(n²). */
import * as complex from '../complex';
import * as complexMatrix from '../complex-matrix';
import { frobeniusNorm, type Dense } from '../complex-matrix';
import { entry } from '../matrix';
import type { QZ } from '../qz';
import type { Schur } from '../schur';
import type { Complex, Matrix } from '../types';
import { dot } from '../vector';
import { act, distance, keepsLength, probe, sizeOf, toleranceFor } from './probe';

/** The eigenvalue at place k of a triangular T, or of a real one whose 2 × 2 blocks have the standard form [a b; c a]. */
function valueOnDiagonal(T: Dense, k: number): Complex {
  if ('im' in T) return complexMatrix.entry(T, k, k);
  const frequency = (top: number): number =>
    top < 0 || top + 1 === T.rows
      ? 0
      : Math.sqrt(Math.abs(entry(T, top, top + 1))) * Math.sqrt(Math.abs(entry(T, top + 1, top)));
  return complex.of(entry(T, k, k), frequency(k) - frequency(k - 1));
}

/** Z keeps lengths, AZ = ZT, and the values are those on T's diagonal. */
export function isSchurForm(A: Dense, { T, Z, values }: Schur<Dense>): boolean {
  const tolerance = toleranceFor(A.rows);
  const size = sizeOf(A);
  const x = probe(A.rows, size);
  const Zx = act(Z, x);
  return (
    keepsLength(x, Zx) &&
    distance(act(A, Zx), act(Z, act(T, x))) <= tolerance * (size * frobeniusNorm(x)) &&
    values.every((value, k) => complex.distance(value, valueOnDiagonal(T, k)) <= tolerance * size)
  );
}

/** Whether each α/β makes its diagonal block of βS - αT singular. */
function areOnDiagonals({ S, T, alpha, beta }: QZ): boolean {
  const tolerance = toleranceFor(S.rows);
  const sizeS = sizeOf(S);
  const sizeT = sizeOf(T);
  return alpha.every((value, k) => {
    const length = complex.abs(value) / sizeS + Math.abs(beta[k]) / sizeT || 1;
    const a = complex.of(value.re / sizeS / length, value.im / sizeS / length);
    const b = beta[k] / sizeT / length;
    const at = (i: number, j: number): Complex =>
      complex.subtract(complex.of(b * (entry(S, i, j) / sizeS)), complex.scale(a, entry(T, i, j) / sizeT));
    const partner = k > 0 && entry(S, k, k - 1) !== 0 ? k - 1 : k + 1;
    if (partner === S.rows || (partner > k && entry(S, partner, k) === 0)) return complex.abs(at(k, k)) <= tolerance;
    const along = complex.multiply(at(k, k), at(partner, partner));
    const across = complex.multiply(at(k, partner), at(partner, k));
    // CLAPACK 3.2 can give a pair as 0/0.
    return beta[k] !== 0 && complex.distance(along, across) <= tolerance;
  });
}

/**
 * Z keeps lengths, and AZ = QS and BZ = QT for an orthogonal Q. Nobody needs Q, which would cost a quarter more, so
 * this tests what it preserves: AZx and BZx have the lengths and the inner product of Sx and Tx.
 */
export function isQZForm(A: Matrix, B: Matrix, form: QZ): boolean {
  const { S, T, Z } = form;
  const images = (given: Matrix, reduced: Matrix): { before: Float64Array; after: Float64Array } => {
    const x = probe(A.rows, sizeOf(given));
    return { before: (act(given, act(Z, x)) as Matrix).data, after: (act(reduced, x) as Matrix).data };
  };
  const x = probe(A.rows, 1);
  const allowed = toleranceFor(A.rows) * frobeniusNorm(x);
  const a = images(A, S);
  const b = images(B, T);
  const agree = (u: typeof a, v: typeof a): boolean => {
    const lengths = Math.sqrt(dot(u.before, u.before)) + Math.sqrt(dot(v.before, v.before));
    return Math.abs(dot(u.before, v.before) - dot(u.after, v.after)) <= allowed * (lengths + allowed);
  };
  return keepsLength(x, act(Z, x)) && agree(a, a) && agree(b, b) && agree(a, b) && areOnDiagonals(form);
}
