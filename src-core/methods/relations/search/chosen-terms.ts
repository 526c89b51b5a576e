/**
 * The exact border basis of points over a given order ideal (Limbeck, Algorithm 19), in
 * O(points × terms²).
 */
import type { Dense } from '../../../linalg/complex-matrix';
import { maximum, sum } from '../../../linalg/vector';
import type { BorderRelation } from '../../../models/border-basis';
import { borderOf } from '../../../numerics/multivariate/order-ideal';
import { monomial, type Exponents } from '../../../numerics/multivariate/polynomial';
import { compressValues, RESIDUAL_ROUNDING } from './columns';
import { combineTerms, requireSearchSize } from './relations';

/**
 * There must be a term for each distinct point. `distances` are those of each term's values from
 * the earlier terms'.
 * @param reject Called with a term that depends on the earlier ones at the points.
 */
export function basisOver(
  ideal: readonly Exponents[],
  X: Dense,
  reject: (term: Exponents) => never,
): { relations: BorderRelation[]; distances: number[] } {
  const border = borderOf(ideal);
  requireSearchSize(ideal.length, border.length, 1 + maximum(ideal.map(sum)));
  const columns = compressValues([...ideal, ...border].map(monomial), X);
  const distances = ideal.map((term, j) => {
    const distance = columns.distanceOf(j);
    if (distance <= RESIDUAL_ROUNDING * columns.normOf(j)) reject(term);
    columns.keep(j);
    return distance;
  });
  const relations = border.map((borderTerm, k) => ({
    borderTerm,
    polynomial: combineTerms([...ideal, borderTerm], columns.monicRelation(ideal.length + k).coefficients),
  }));
  return { relations, distances };
}
