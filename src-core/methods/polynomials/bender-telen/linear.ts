/** Substitutes linear equations away, each for its variable with the largest coefficient. */
import * as complex from '../../../linalg/complex';
import { indexOfMaximum, indices } from '../../../linalg/vector';
import { createEvaluator } from '../../../numerics/multivariate/evaluate';
import {
  degreeOf,
  fromTerms,
  normalized,
  substituteCleanly,
  variable,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import type { Point } from '../roots/equations';

/** What is left of a coefficient that should cancel, as a share of its parts. */
const CANCELLED = 1e-13;

/** One variable always remains. `lift` takes a solution of the smaller system to one of the given. */
export function eliminateLinear(polynomials: readonly Multivariate[]): {
  polynomials: readonly Multivariate[];
  lift(x: Point): Point;
} {
  const linear = polynomials.find((p) => degreeOf(p) === 1);
  if (!linear || linear.variableCount === 1) return { polynomials, lift: (x) => x };
  const n = linear.variableCount;
  const sizes = linear.terms.map(({ exponents, coefficient }) =>
    exponents.includes(1) ? complex.abs(coefficient) : 0,
  );
  const pivot = linear.terms[indexOfMaximum(sizes)];
  const gone = pivot.exponents.indexOf(1);
  const solved = linear.terms
    .filter((term) => term !== pivot)
    .map(({ exponents, coefficient }) => ({
      exponents: exponents.toSpliced(gone, 1),
      coefficient: complex.scale(complex.divide(coefficient, pivot.coefficient), -1),
    }));
  const replacements = indices(n).map((j) =>
    j === gone ? fromTerms(n - 1, solved) : variable(n - 1, j - Number(j > gone)),
  );
  const others = polynomials.filter((p) => p !== linear).map((p) => substituteCleanly(p, replacements, CANCELLED));
  const smaller = eliminateLinear(others.filter(({ terms }) => terms.length > 0).map(normalized));
  const evaluator = createEvaluator(replacements);
  return { polynomials: smaller.polynomials, lift: (x) => complex.toList(evaluator.values(smaller.lift(x))) };
}
