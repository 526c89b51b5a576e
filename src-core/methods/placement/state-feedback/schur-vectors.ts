/** The orthogonal Q that makes a closed loop block triangular. O(n³). */
import { entry, frobeniusNorm, matrixOf, shift } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { realSchur } from '../../../linalg/schur';
import type { Matrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';

/** How far Q is from orthogonal, and Q'FQ from triangular in blocks of one or two. */
export function schurDefect(F: Matrix, Q: Matrix): number {
  const T = transposeTimes(Q, multiply(F, Q));
  const below = matrixOf(T.rows, T.cols, (i, j) => (i > j + 1 ? entry(T, i, j) : 0));
  const skew = maxAbs(shift(transposeTimes(Q, Q), -1).data);
  return Math.max(skew, frobeniusNorm(below) / (frobeniusNorm(F) || 1));
}

const INTACT = 1e-10;

/** The method's own vectors, unless there are none for this gain or undoing a scaling has spoiled them; then the QR algorithm's. */
export function confirmedSchurVectors(F: Matrix, own?: Matrix): Matrix {
  return own && schurDefect(F, own) <= INTACT ? own : realSchur(F).Z;
}
