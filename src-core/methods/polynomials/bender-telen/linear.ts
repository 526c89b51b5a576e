/** Substitutes linear equations away, each for its variable with the largest coefficient. */
import * as complex from '../../../linalg/complex';
import { indexOfMaximum, indices } from '../../../linalg/vector';
import { createEvaluator } from '../../../numerics/multivariate/evaluate';
import {
  degreeOf,
  fromTerms,
  isZeroPolynomial,
  normalized,
  substituteCleanly,
  variable,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import type { ComplexPoint } from '../roots/point';

/** What is left of a coefficient that should cancel, as a share of its parts. */
const CANCELLED = 1e-13;

export interface SmallerSystem {
  polynomials: readonly Multivariate[];
  /** Takes a solution of the smaller system to one of the given. */
  lift(x: ComplexPoint): ComplexPoint;
}

export const unchangedSystem = (polynomials: readonly Multivariate[]): SmallerSystem => ({
  polynomials,
  lift: (x) => x,
});

/** Each variable as a polynomial in those that remain, once the linear equation is solved for one. */
function solveForOneVariable({ terms, variableCount: n }: Multivariate): Multivariate[] {
  const sizes = terms.map(({ exponents, coefficient }) => (exponents.includes(1) ? complex.abs(coefficient) : 0));
  const pivot = terms[indexOfMaximum(sizes)];
  const eliminated = pivot.exponents.indexOf(1);
  const otherSide = terms
    .filter((term) => term !== pivot)
    .map(({ exponents, coefficient }) => ({
      exponents: exponents.toSpliced(eliminated, 1),
      coefficient: complex.scale(complex.divide(coefficient, pivot.coefficient), -1),
    }));
  const remaining = indices(n - 1).map((j) => variable(n - 1, j));
  return remaining.toSpliced(eliminated, 0, fromTerms(n - 1, otherSide));
}

/**
 * One variable always remains. Equations that become zero are dropped, and the others have
 * coefficients of length 1.
 */
export function eliminateLinear(polynomials: readonly Multivariate[]): SmallerSystem {
  const linear = polynomials.find((p) => degreeOf(p) === 1);
  if (!linear || linear.variableCount === 1) return unchangedSystem(polynomials);
  const replacements = solveForOneVariable(linear);
  const others = polynomials
    .filter((p) => p !== linear)
    .map((p) => substituteCleanly(p, replacements, CANCELLED))
    .filter((p) => !isZeroPolynomial(p));
  const smaller = eliminateLinear(others.map(normalized));
  const evaluator = createEvaluator(replacements);
  return {
    polynomials: smaller.polynomials,
    lift: (x) => complex.toList(evaluator.values(smaller.lift(x))),
  };
}
