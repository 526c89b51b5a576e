/** The way in for other code: every isolated root of a system of polynomials. */
import type { Context } from '../../base/context';
import { Refusal, refuse } from '../../base/errors';
import * as complex from '../../linalg/complex';
import { indices } from '../../linalg/vector';
import { coefficientNorm, normalized, scaleVariables, type Multivariate } from '../../numerics/multivariate/polynomial';
import { solveByBenderTelen, type TupleChoice } from './bender-telen/solve';
import { Equations, type Point, type Root } from './roots/equations';
import { countOf, isReal } from './roots/finishing';
import { bezoutNumber } from './roots/homotopy';
import { requireEnoughEquations, requireIsolated } from './roots/isolation';
import type { Answer, Problem } from './roots/problem';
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

/** A second run is made for scales beyond this factor, if Bézout's number is small enough for it to be quick. */
const SECOND_RUN = { scale: 16, mostRoots: 200, misfit: 1e-10 };

/** Whether the equations hold as a share of their terms alone, which no scaling changes. */
function holdsInAnyUnits({ evaluator }: Equations, { point }: Root): boolean {
  const { re, im } = evaluator.values(point);
  return evaluator.termSizes(point).every((size, i) => Math.hypot(re[i], im[i]) <= SECOND_RUN.misfit * size);
}

/**
 * Runs a solver on the balanced system, once its solutions are known to be isolated. One tiny coefficient, such as an
 * imperfection, can mislead the balance and push roots towards infinity. So a system that was rescaled much is solved in
 * its own units too, and that answer is kept if it has more true roots.
 */
export function solveBalanced<Details>(
  polynomials: readonly Multivariate[],
  context: Context,
  solver: (problem: Problem) => Answer<Details>,
  problem: Problem = balance(polynomials, context),
): [Problem, Answer<Details>] {
  context.progress(0, 'Testing that the solutions are isolated');
  requireIsolated(problem.equations.polynomials, context.random);
  const answer = solver(problem);
  const mostRoots = bezoutNumber(polynomials);
  const isRescaled = problem.scales.some((scale) => Math.max(scale, 1 / scale) >= SECOND_RUN.scale);
  if (!isRescaled || answer.roots.length === mostRoots || mostRoots > SECOND_RUN.mostRoots) return [problem, answer];
  try {
    const plain = balance(
      polynomials,
      context,
      problem.scales.map(() => 1),
    );
    const second = solver(plain);
    const isFuller = second.roots.length > answer.roots.length && countOf(second.roots) > countOf(answer.roots);
    if (isFuller && second.roots.every((root) => holdsInAnyUnits(plain.equations, root))) return [plain, second];
  } catch (error) {
    // In SI units the second run is expected to fail.
    if (!(error instanceof Refusal)) throw error;
  }
  return [problem, answer];
}

/** Undoes the scaling, and sorts the real roots first, each kind by its coordinates. */
export function toSolutions(roots: readonly Root[], scales: readonly number[]): Solution[] {
  const precedes = (x: Point, y: Point): number =>
    x.flatMap((value, j) => [value.re - y[j].re, value.im - y[j].im]).find((gap) => Math.abs(gap) > 1e-9) ?? 0;
  return roots
    .map((root) => ({ ...root, real: isReal(root.point) }))
    .sort((a, b) => Number(b.real) - Number(a.real) || precedes(a.point, b.point))
    .map((root) => ({
      ...root,
      point: root.point.map(({ re, im }, j) => complex.of(re * scales[j], root.real ? 0 : im * scales[j])),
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
  const [{ scales }, { roots, warnings }] = solveBalanced(polynomials, context, (problem) =>
    solveByBenderTelen(problem, choice),
  );
  return { solutions: toSolutions(roots, scales), warnings };
}
