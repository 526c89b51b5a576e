/** The way in for other code: every isolated root of a system of polynomials. */
import { refuse } from '../../errors';
import * as complex from '../../linalg/complex';
import { indices } from '../../linalg/vector';
import { coefficientNorm, normalized, scaleVariables, type Multivariate } from '../../numerics/multivariate/polynomial';
import type { Context } from '../analysis';
import { solveByBenderTelen, type TupleChoice } from './bender-telen/solve';
import { Equations, type Point, type Root } from './roots/equations';
import { isReal } from './roots/finishing';
import { requireEnoughEquations, requireIsolated } from './roots/isolation';
import type { Problem } from './roots/problem';
import { centred, variableScales } from './roots/scaling';

export interface Solution extends Root {
  /** If so, the imaginary parts are exactly 0. */
  real: boolean;
}

/** Balances a system that has no zero equation. A Chebyshev series keeps its variables. */
export function balance(polynomials: readonly Multivariate[], context: Context, given?: number[]): Problem {
  const { basis, variableCount } = polynomials[0];
  const scales = given ?? (basis === 'monomial' ? variableScales(polynomials) : indices(variableCount).map(() => 1));
  const balanced = polynomials.map((p) => scaleVariables(centred(p), scales));
  if (!balanced.every((p, i) => Number.isFinite(coefficientNorm(p)) && p.terms.length === polynomials[i].terms.length))
    refuse(
      'overflow',
      'The coefficients span too many orders of magnitude to be balanced. Change the units.',
      'model.equations',
    );
  return { equations: new Equations(balanced.map(normalized)), scales, context };
}

/** Undoes the scaling, and sorts the real roots first, each kind by its coordinates. */
export function toSolutions(roots: readonly Root[], scales: readonly number[]): Solution[] {
  const precedes = (x: Point, y: Point): number =>
    x.flatMap((value, j) => [value.re - y[j].re, value.im - y[j].im]).find((gap) => Math.abs(gap) > 1e-9) ?? 0;
  return roots
    .map((root) => ({ ...root, real: isReal(root.point) }))
    .sort((a, b) => Number(b.real) - Number(a.real) || precedes(a.point, b.point))
    .map(({ point, multiplicity, real }) => ({
      point: point.map(({ re, im }, j) => complex.of(re * scales[j], real ? 0 : im * scales[j])),
      multiplicity,
      real,
    }));
}

/**
 * All finite complex solutions of polynomials in the monomial basis, by the method of Bender and Telen. Infinitely many
 * are refused as `no-solution`, and a system that is too large as `too-large`. Pass the warnings on to the user.
 */
export function findAllRoots(
  polynomials: readonly Multivariate[],
  context: Context,
  choice: TupleChoice = {},
): { solutions: Solution[]; warnings: string[] } {
  requireEnoughEquations(polynomials);
  const problem = balance(polynomials, context);
  requireIsolated(problem.equations.polynomials, context.random);
  const { roots, warnings } = solveByBenderTelen(problem, choice);
  return { solutions: toSolutions(roots, problem.scales), warnings };
}
