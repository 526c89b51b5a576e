/**
 * The multiplicity of an isolated root, from the equations alone: the dimension of its dual space, which is the nullity
 * of the Macaulay matrix of the Taylor series once that stops growing with the order. Dayton and Zeng, "Computing the
 * multiplicity structure in solving polynomial systems", 2005.
 */
import * as complex from '../../../linalg/complex';
import { rankAbove, singularValues } from '../../../linalg/svd';
import { evaluate } from '../../../numerics/multivariate/evaluate';
import {
  derivative,
  exponentKey,
  fromTerms,
  monomialCount,
  monomialsUpTo,
  scaled,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { SMALLEST_VARIABLE, type Equations, type Point } from './equations';
import { macaulayMatrix, Monomials } from './multiples';

/** Singular values below this are zero; the root itself is good to about 1e-10. */
export const SINGULAR = 1e-7;
/** Keeps the work for one root to a fraction of a second. */
const MAX_COLUMNS = 250;

/** The multiplicity, or `most` if it is at least that; undefined if it would take too long to find. */
export function dualDimension(equations: Equations, x: Point, most: number): number | undefined {
  const n = equations.variableCount;
  const sizes = equations.evaluator.termSizes(x, SMALLEST_VARIABLE);
  const known = new Map<string, Multivariate[]>();
  const taylorCoefficients = (exponents: Exponents): Multivariate[] => {
    const key = exponentKey(exponents);
    const j = exponents.findIndex((k) => k > 0);
    if (j < 0) return equations.polynomials.map((p, i) => scaled(p, 1 / sizes[i]));
    if (!known.has(key)) {
      const factor = Math.max(1, complex.abs(x[j])) / exponents[j];
      known.set(
        key,
        taylorCoefficients(exponents.with(j, exponents[j] - 1)).map((p) => scaled(derivative(p, j), factor)),
      );
    }
    return known.get(key)!;
  };
  let dimension = 1;
  for (let order = 1; dimension < most && monomialCount(n, order) <= MAX_COLUMNS; order++) {
    const columns = new Monomials(monomialsUpTo(n, order).slice(1));
    const series = equations.polynomials.map((_, i) =>
      fromTerms(
        n,
        columns.list.map((exponents) => ({ exponents, coefficient: evaluate(taylorCoefficients(exponents)[i], x) })),
      ),
    );
    const shifts = monomialsUpTo(n, order - 1);
    const M = macaulayMatrix(
      series,
      series.map(() => shifts),
      columns,
    );
    const nullity = 1 + M.cols - rankAbove(singularValues(M), SINGULAR);
    if (nullity <= dimension) return dimension;
    dimension = nullity;
  }
  return dimension >= most ? most : undefined;
}
