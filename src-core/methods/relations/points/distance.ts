/** How far one basis lies from another, in variables of a chosen size. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import { column } from '../../../linalg/matrix';
import { indices, maxAbs, maximum, norm } from '../../../linalg/vector';
import type { BorderRelation } from '../../../models/border-basis';
import { exponentKey, scaled, sumOf } from '../../../numerics/multivariate/polynomial';
import { termBounds } from '../tabulate';

/** The largest modulus of each coordinate, or 1 where that is 0. */
export function extentsOf(points: complexMatrix.Dense): number[] {
  const moduli = complexMatrix.moduli(complexMatrix.from(points));
  return indices(points.cols).map((k) => maxAbs(column(moduli, k)) || 1);
}

/** The largest norm of a relation's coefficients, with each variable in its unit and the border term as 1. */
export function largestIn(units: readonly number[], relations: readonly BorderRelation[]): number {
  const sizes = relations.map(({ borderTerm, polynomial }) => {
    const border = borderTerm.reduce((size, power, k) => size * units[k] ** power, 1);
    return norm(termBounds(polynomial, units)) / border;
  });
  return maximum(sizes);
}

/** Each of the `exact` relations less the given one with the same border term, which must exist. */
export function changesTo(exact: readonly BorderRelation[], given: readonly BorderRelation[]): BorderRelation[] {
  const byTerm = new Map(exact.map(({ borderTerm, polynomial }) => [exponentKey(borderTerm), polynomial]));
  return given.map(({ borderTerm, polynomial }) => ({
    borderTerm,
    polynomial: sumOf([byTerm.get(exponentKey(borderTerm))!, scaled(polynomial, -1)]),
  }));
}
