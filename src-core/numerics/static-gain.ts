import { factorLU } from '../linalg/lu';
import { column, entry, matrixOf, row, scale, shift } from '../linalg/matrix';
import type { Matrix } from '../linalg/types';
import { dot, norm } from '../linalg/vector';
import type { System } from '../models/system';

/** A gain this far below the terms that make it is rounding left over from a zero. */
const CANCELLATION = 1e-12;

/**
 * G at a real point s that is not a pole, such as s = 0 or z = ±1, with the state X = (sI - A)⁻¹B there. An entry that
 * rounding cannot tell from zero is exactly 0.
 */
export function realGain({ A, B, C, D }: System, s: number): { gain: Matrix; X: Matrix } {
  const X = factorLU(shift(scale(A, -1), s)).solve(B);
  const gain = matrixOf(C.rows, B.cols, (i, j) => {
    const [c, x, d] = [row(C, i), column(X, j), entry(D, i, j)];
    const value = dot(c, x) + d;
    return Math.abs(value) > CANCELLATION * (norm(c) * norm(x) + Math.abs(d)) ? value : 0;
  });
  return { gain, X };
}
