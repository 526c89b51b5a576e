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
  const nonOrthogonality = maxAbs(shift(transposeTimes(Q, Q), -1).data);
  return Math.max(nonOrthogonality, frobeniusNorm(below) / (frobeniusNorm(F) || 1));
}

/** Vectors with a larger defect have been spoiled, as by undoing a scaling. */
const MAX_DEFECT = 1e-10;

/** The method's `own` vectors if it has sound ones for this closed loop, and else the QR algorithm's. */
export function confirmedSchurVectors(F: Matrix, own?: Matrix): Matrix {
  return own && schurDefect(F, own) <= MAX_DEFECT ? own : realSchur(F).Z;
}
