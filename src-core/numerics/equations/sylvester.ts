/** Sylvester and Lyapunov equations by Bartels and Stewart, "Solution of the matrix equation AX + XB = C", 1972. O(n³). */
import { refuse } from '../../base/errors';
import { lapack, lead, real } from '../../linalg/lapack/call';
import { inverse } from '../../linalg/lu';
import { copy, scale, shift, symmetricPart } from '../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../linalg/product';
import { realSchur } from '../../linalg/schur';
import type { Matrix } from '../../linalg/types';

/** X with SX + sign XT = C, for S and T in real Schur form; `transposeFirst` reads S' for S. */
export function solveSchurSylvester(
  S: Matrix,
  T: Matrix,
  C: Matrix,
  sign: 1 | -1,
  transposeFirst: boolean = false,
): Matrix {
  const X = copy(C);
  const factor = real(1);
  if (
    lapack(
      'dtrsyl',
      transposeFirst ? 'T' : 'N',
      'N',
      sign,
      S.rows,
      T.rows,
      S,
      lead(S),
      T,
      lead(T),
      X,
      lead(X),
      factor,
    ) > 0
  ) {
    refuse('singular', 'A Sylvester or Lyapunov equation is singular: two poles are too close, or mirror each other.');
  }
  return factor[0] === 1 ? X : scale(X, 1 / factor[0]);
}

/** X with AX + XB = C. */
export function solveSylvester(A: Matrix, B: Matrix, C: Matrix): Matrix {
  const a = realSchur(A);
  const b = realSchur(B);
  return timesTranspose(multiply(a.Z, solveSchurSylvester(a.T, b.T, transposeTimes(a.Z, multiply(C, b.Z)), 1)), b.Z);
}

/**
 * The cost matrix of a symmetric Q: X with A'X + XA + Q = 0, or if `sampled` A'XA - X + Q = 0, which the bilinear map
 * turns into the former.
 */
export function solveLyapunov(A: Matrix, Q: Matrix, sampled: boolean = false): Matrix {
  if (sampled) {
    const F = inverse(shift(A, 1));
    return solveLyapunov(shift(scale(F, -2), 1), scale(transposeTimes(F, multiply(Q, F)), 2));
  }
  const { T, Z } = realSchur(A);
  const Y = solveSchurSylvester(T, T, scale(transposeTimes(Z, multiply(Q, Z)), -1), 1, true);
  return symmetricPart(timesTranspose(multiply(Z, Y), Z));
}
