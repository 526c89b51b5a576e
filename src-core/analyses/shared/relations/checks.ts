/** What the checks of relations and of their points share. */
import { maximum } from '../../../linalg/vector';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import { checkAtMost, type Check } from '../../analysis';

/** Whether published exponents are those of a monomial. */
export const isTerm = (exponents: Exponents): boolean =>
  exponents.every((power) => Number.isInteger(power) && power >= 0);

/** `misses` are relative, and `what` names the figures that they are of. */
export function checkStated(misses: readonly number[], what: string): Check[] {
  if (misses.length === 0) return [];
  return [
    checkAtMost(
      'Stated figures',
      maximum(misses),
      1e-6,
      `How far the stated ${what} are from values computed again from the formulas.`,
    ),
  ];
}
