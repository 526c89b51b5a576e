/**
 * The multiplicity of an isolated root, from the equations alone: the dimension of its dual space,
 * which is the nullity of the Macaulay matrix of the Taylor series once that stops growing with the
 * order. Dayton and Zeng, "Computing the multiplicity structure in solving polynomial systems",
 * 2005. It costs one SVD for each order.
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
import { macaulayMatrix, MonomialIndex } from '../macaulay-matrix';
import { PolynomialEquations, SMALLEST_VARIABLE } from './equations';
import type { ComplexPoint } from './point';

/** Singular values below this are zero; the root itself is good to about 1e-10. */
export const SINGULAR_JACOBIAN = 1e-7;
/** Keeps the work for one root to a fraction of a second. */
const MAX_COLUMNS = 250;

/**
 * Gives ∂^α f / α! of each equation for the exponents α, scaled at x as in a Newton step. Each is
 * formed once.
 */
function taylorDerivatives(equations: PolynomialEquations, x: ComplexPoint): (alpha: Exponents) => Multivariate[] {
  const sizes = equations.evaluator.termSizes(x, SMALLEST_VARIABLE);
  const known = new Map<string, Multivariate[]>();
  return function derivativesFor(alpha: Exponents): Multivariate[] {
    const j = alpha.findIndex((power) => power > 0);
    if (j < 0) return equations.polynomials.map((p, i) => scaled(p, 1 / sizes[i]));
    const key = exponentKey(alpha);
    if (!known.has(key)) {
      const factor = Math.max(1, complex.abs(x[j])) / alpha[j];
      const lower = derivativesFor(alpha.with(j, alpha[j] - 1));
      const raised = lower.map((p) => scaled(derivative(p, j), factor));
      known.set(key, raised);
    }
    return known.get(key)!;
  };
}

/**
 * The multiplicity of the root x, or `limit` if it is at least that; undefined if it would take too
 * long to find.
 */
export function multiplicityAt(equations: PolynomialEquations, x: ComplexPoint, limit: number): number | undefined {
  const n = equations.variableCount;
  const derivativesFor = taylorDerivatives(equations, x);

  function nullityAt(order: number): number {
    // The constant terms vanish at a root, so their column is left out and counted.
    const columns = new MonomialIndex(monomialsUpTo(n, order).slice(1));
    const series = equations.polynomials.map((_, i) => {
      const terms = columns.list.map((exponents) => ({
        exponents,
        coefficient: evaluate(derivativesFor(exponents)[i], x),
      }));
      return fromTerms(n, terms);
    });
    const shifts = series.map(() => monomialsUpTo(n, order - 1));
    const M = macaulayMatrix(series, shifts, columns);
    return 1 + M.cols - rankAbove(singularValues(M), SINGULAR_JACOBIAN);
  }

  let dimension = 1;
  for (let order = 1; dimension < limit && monomialCount(n, order) <= MAX_COLUMNS; order++) {
    const nullity = nullityAt(order);
    if (nullity <= dimension) return dimension;
    dimension = nullity;
  }
  return dimension >= limit ? limit : undefined;
}
