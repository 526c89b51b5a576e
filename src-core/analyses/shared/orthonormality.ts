import { column } from '../../linalg/matrix';
import { applyToVector } from '../../linalg/operations';
import type { Matrix, RealMatrix } from '../../linalg/types';
import { dot } from '../../linalg/vector';
import { checkAtMost, type Check } from '../analysis';

/** Iterative solvers keep their vectors orthogonal to about half the digits. */
const LIMIT = 1e-6;

/**
 * Each mode has unit modal mass and, if the problem is symmetric, is orthogonal to the one before
 * it, which a mode that is listed twice is not. A null M is the identity.
 */
export function checkOrthonormal(M: RealMatrix | null, X: Matrix, isSymmetric: boolean = true): Check {
  let worst = 0;
  for (let k = 0; k < X.cols; k++) {
    const x = column(X, k);
    const Mx = M ? applyToVector(M, x) : x;
    worst = Math.max(worst, Math.abs(dot(x, Mx) - 1));
    if (isSymmetric && k > 0) worst = Math.max(worst, Math.abs(dot(column(X, k - 1), Mx)));
  }
  return checkAtMost(
    'Orthonormality',
    worst,
    LIMIT,
    'How far the modes are from unit size and from being orthogonal to their neighbours.',
    'A mode may be listed twice.',
  );
}
