import { refuseOption } from '../../base/errors';
import { cholesky } from '../../linalg/cholesky';
import { diagonal, shift } from '../../linalg/matrix';
import { scaleSymmetrically } from '../../linalg/operations';
import { EPSILON, type Matrix } from '../../linalg/types';
import { allFinite } from '../../linalg/vector';
import type { Wording } from './wording';

/** Whether the symmetric R is positive definite beyond rounding, with each row at its own scale. */
export function isPositiveDefinite(R: Matrix): boolean {
  const scales = diagonal(R).map((value) => 1 / Math.sqrt(value));
  if (!allFinite(scales)) return false;
  const rounding = 10 * R.rows * EPSILON;
  return cholesky(shift(scaleSymmetrically(R, scales), -rounding)) !== null;
}

/** Refuses, in the name of the option R, a weight or a covariance that is not positive definite. */
export function requireDefiniteR(R: Matrix, { whyDefinite }: Wording): void {
  if (!isPositiveDefinite(R)) refuseOption('R', `R must be positive definite: ${whyDefinite}`);
}
