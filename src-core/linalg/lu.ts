/** Dense linear systems by LU with partial pivoting, in 2n³/3 operations. */
import { refuse } from '../base/errors';
import * as complexMatrix from './complex-matrix';
import { lapack, lead, real, scratch, WORK } from './lapack/call';
import { copy, diagonal, identity, oneNorm } from './matrix';
import { oneNormOf } from './operations';
import type { ComplexMatrix, Matrix } from './types';
import { sum, vectorOf } from './vector';

export interface LU<Right, Solution> {
  /** A pivot is exactly zero, and `solve` refuses. */
  singular: boolean;
  /** X with AX = B; with `adjoint`, A^H X = B. */
  solve(B: Right, adjoint?: boolean): Solution;
  /** An estimate of 1/κ₁(A), in O(n²); 0 if singular. */
  reciprocalCondition(): number;
  /** log |det A|. */
  logDeterminant(): number;
}

function refuseSingular(): never {
  refuse('singular', 'A matrix that has to be inverted is singular.');
}

export function factorLU(A: Matrix): LU<Matrix, Matrix> & { determinantSign(): number; inverse(): Matrix } {
  const n = A.rows;
  const F = copy(A);
  const pivots = new Int32Array(n);
  const singular = lapack('dgetrf', n, n, F, lead(F), pivots) > 0;
  return {
    singular,
    solve(B, adjoint = false) {
      if (singular) refuseSingular();
      const X = copy(B);
      lapack('dgetrs', adjoint ? 'T' : 'N', n, X.cols, F, lead(F), pivots, X, lead(X));
      return X;
    },
    inverse() {
      if (singular) refuseSingular();
      const X = copy(F);
      lapack('dgetri', n, X, lead(X), pivots, WORK);
      return X;
    },
    reciprocalCondition() {
      const estimate = real(0);
      if (!singular) lapack('dgecon', '1', n, F, lead(F), real(oneNorm(A)), estimate, scratch(4 * n), scratch(n));
      return estimate[0];
    },
    logDeterminant: () => sum(diagonal(F).map((pivot) => Math.log(Math.abs(pivot)))),
    determinantSign: () =>
      diagonal(F).reduce((sign, pivot, i) => sign * Math.sign(pivot) * (pivots[i] === i + 1 ? 1 : -1), 1),
  };
}

export function factorComplexLU(A: complexMatrix.Dense): LU<complexMatrix.Dense, ComplexMatrix> {
  const n = A.rows;
  const F = complexMatrix.copy(A);
  const pivots = new Int32Array(n);
  const singular = lapack('zgetrf', n, n, F, lead(F), pivots) > 0;
  return {
    singular,
    solve(B, adjoint = false) {
      if (singular) refuseSingular();
      const X = complexMatrix.copy(B);
      lapack('zgetrs', adjoint ? 'C' : 'N', n, X.cols, F, lead(F), pivots, X, lead(X));
      return X;
    },
    reciprocalCondition() {
      const estimate = real(0);
      if (!singular) lapack('zgecon', '1', n, F, lead(F), real(oneNormOf(A)), estimate, scratch(4 * n), scratch(2 * n));
      return estimate[0];
    },
    logDeterminant: () => sum(vectorOf(n, (i) => Math.log(Math.hypot(F.re[i * (n + 1)], F.im[i * (n + 1)])))),
  };
}

/** A⁻¹B. Refuses only an exactly singular A: factor it yourself to judge its condition or to word the refusal. */
export function solve(A: Matrix, B: Matrix): Matrix {
  return factorLU(A).solve(B);
}

export function inverse(A: Matrix): Matrix {
  return solve(A, identity(A.rows));
}

export function solveComplex(A: complexMatrix.Dense, B: complexMatrix.Dense): ComplexMatrix {
  return factorComplexLU(A).solve(B);
}

/** T⁻¹B, or T'⁻¹B, reading only the named triangle of T. */
export function solveTriangular(
  T: Matrix,
  triangle: 'upper' | 'lower',
  B: Matrix,
  transposed: boolean = false,
): Matrix {
  const X = copy(B);
  const flags = [triangle === 'upper' ? 'U' : 'L', transposed ? 'T' : 'N', 'N'];
  if (lapack('dtrtrs', ...flags, T.rows, X.cols, T, lead(T), X, lead(X)) > 0) refuseSingular();
  return X;
}
