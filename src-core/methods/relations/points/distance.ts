/** How far one basis lies from another, in variables of a chosen size. */
import { maximum, norm } from '../../../linalg/vector';
import type { BorderRelation } from '../../../models/border-basis';
import { differenceOf, exponentKey } from '../../../numerics/multivariate/polynomial';
import { termBounds } from '../table/tabulate';

/**
 * The largest norm of a relation's coefficients, with each variable in its unit and the border term
 * as 1.
 */
export function largestRelationNorm(units: readonly number[], relations: readonly BorderRelation[]): number {
  const sizes = relations.map(({ borderTerm, polynomial }) => {
    const border = borderTerm.reduce((size, power, k) => size * units[k] ** power, 1);
    return norm(termBounds(polynomial, units)) / border;
  });
  return maximum(sizes);
}

/** Each of the `exact` relations less the given one with the same border term, which must exist. */
export function relationChanges(exact: readonly BorderRelation[], given: readonly BorderRelation[]): BorderRelation[] {
  const byTerm = new Map(exact.map(({ borderTerm, polynomial }) => [exponentKey(borderTerm), polynomial]));
  return given.map(({ borderTerm, polynomial }) => ({
    borderTerm,
    polynomial: differenceOf(byTerm.get(exponentKey(borderTerm))!, polynomial),
  }));
}
