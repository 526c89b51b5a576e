/**
 * Sylvester and Lyapunov equations, by substitution in real Schur forms. Each refuses an equation
 * that is singular to rounding. Bartels and Stewart, "Solution of the matrix equation AX + XB = C",
 * 1972. O(n³).
 */
import { refuse } from '../../base/errors';
import { inverse } from '../../linalg/lu';
import { scale, shift, symmetricPart } from '../../linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../linalg/product';
import { realSchur } from '../../linalg/schur';
import { solveTriangularSylvester } from '../../linalg/triangular-sylvester';
import type { Matrix } from '../../linalg/types';

/** X with SX + sign XT = C, for S and T in real Schur form; `transposeFirst` reads S' for S. */
export function solveSchurSylvester(
  S: Matrix,
  T: Matrix,
  C: Matrix,
  sign: 1 | -1,
  transposeFirst: boolean = false,
): Matrix {
  const X = solveTriangularSylvester(S, T, C, sign, transposeFirst);
  if (X) return X;
  refuse('singular', 'A Sylvester or Lyapunov equation is singular: two poles are too close, or mirror each other.');
}

/** X with AX + XB = C. */
export function solveSylvester(A: Matrix, B: Matrix, C: Matrix): Matrix {
  const { T: S, Z: U } = realSchur(A);
  const { T, Z: V } = realSchur(B);
  const Y = solveSchurSylvester(S, T, transposeTimes(U, multiply(C, V)), 1);
  return timesTranspose(multiply(U, Y), V);
}

/**
 * The cost matrix of a symmetric Q: X with A'X + XA + Q = 0, or if `sampled` A'XA - X + Q = 0,
 * which the bilinear map turns into the former.
 */
export function solveLyapunov(A: Matrix, Q: Matrix, sampled: boolean = false): Matrix {
  if (sampled) {
    const F = inverse(shift(A, 1));
    const continuousA = shift(scale(F, -2), 1);
    const continuousQ = scale(transposeTimes(F, multiply(Q, F)), 2);
    return solveLyapunov(continuousA, continuousQ);
  }
  const { T, Z } = realSchur(A);
  const right = scale(transposeTimes(Z, multiply(Q, Z)), -1);
  const Y = solveSchurSylvester(T, T, right, 1, true);
  return symmetricPart(timesTranspose(multiply(Z, Y), Z));
}
