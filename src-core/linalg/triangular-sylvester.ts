import { lapack, lead, real } from './lapack/call';
import { copy, scale } from './matrix';
import type { Matrix } from './types';

/**
 * X with SX + sign XT = C, for S and T in real Schur form; `transposeFirst` reads S' for S. Null if
 * S and -sign T share an eigenvalue, to rounding. LAPACK's dtrsyl; O(n³).
 */
export function solveTriangularSylvester(
  S: Matrix,
  T: Matrix,
  C: Matrix,
  sign: 1 | -1,
  transposeFirst: boolean,
): Matrix | null {
  const X = copy(C);
  // LAPACK scales the solution down by this factor where it would overflow.
  const factor = real(1);
  const first = transposeFirst ? 'T' : 'N';
  const info = lapack('dtrsyl', first, 'N', sign, S.rows, T.rows, S, lead(S), T, lead(T), X, lead(X), factor);
  if (info > 0) return null;
  return factor[0] === 1 ? X : scale(X, 1 / factor[0]);
}
