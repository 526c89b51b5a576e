import { eigenvalues } from '../../linalg/eigen';
import { transpose } from '../../linalg/matrix';
import { isStable } from '../../methods/dynamics/roots/poles';
import type { System } from '../../models/system';
import { checkAtMost, type Check } from '../analysis';

/**
 * Judges the stability of a balanced system again on the transposed matrix, which the QR algorithm
 * rounds otherwise.
 */
export function checkStability(isSaidStable: boolean, { A, dt }: System): Check {
  const turned = transpose(A);
  return checkAtMost(
    'Stability',
    Number(isStable(turned, eigenvalues(turned), dt) !== isSaidStable),
    0,
    'The poles, found again from the transposed matrix, must give the same verdict on stability.',
    'A pole is within rounding of the stability boundary.',
  );
}
