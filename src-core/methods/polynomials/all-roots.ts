/**
 * Every isolated root of a system of polynomials: what all the solvers share, and the way in for
 * other methods.
 */
import { unlessRefused } from '../../base/attempt';
import type { Context } from '../../base/context';
import type { Multivariate } from '../../numerics/multivariate/polynomial';
import { solveByBenderTelen, type TupleChoice } from './bender-telen/solve';
import { balanceEquations, fromBalanced, type BalancedEquations } from './roots/balance';
import { bezoutNumber } from './roots/bezout';
import { PolynomialEquations } from './roots/equations';
import { requireEnoughEquations, requireIsolated } from './roots/isolation';
import {
  isRealPoint,
  realCoordinates,
  realPoint,
  totalMultiplicity,
  type ComplexPoint,
  type FoundRoots,
  type PolynomialRoot,
} from './roots/point';

/** A root in the given variables. */
export interface SystemSolution extends PolynomialRoot {
  /** If so, the imaginary parts are exactly 0. */
  real: boolean;
}

export interface BalancedRoots<Details> extends FoundRoots<Details> {
  /** The system in whose variables the roots are. */
  system: BalancedEquations;
}

/**
 * A second run is made for scales beyond this factor, if Bézout's number is small enough for it to
 * be quick.
 */
const SECOND_RUN = { minScale: 16, maxRoots: 200 };
/** The second run's roots must meet the equations to this share of their terms. */
const MAX_RESIDUAL = 1e-10;
/** In sorting, parts of balanced coordinates that differ by less are equal. */
const SORTING_TOLERANCE = 1e-9;

/** Whether the equations hold as a share of their terms alone, which no scaling changes. */
function holdsInAnyUnits({ evaluator }: PolynomialEquations, { point }: PolynomialRoot): boolean {
  const { re, im } = evaluator.values(point);
  return evaluator.termSizes(point).every((size, i) => Math.hypot(re[i], im[i]) <= MAX_RESIDUAL * size);
}

function hasMoreTrueRoots(second: BalancedRoots<unknown>, first: BalancedRoots<unknown>): boolean {
  return (
    second.roots.length > first.roots.length &&
    totalMultiplicity(second.roots) > totalMultiplicity(first.roots) &&
    second.roots.every((root) => holdsInAnyUnits(second.system.equations, root))
  );
}

/**
 * Runs a solver on the balanced system, once its solutions are known to be isolated. One tiny
 * coefficient, such as an imperfection, can mislead the balance and push roots towards infinity. So
 * a system that was rescaled much is solved in its own units too, and that answer is kept if it has
 * more true roots.
 */
export function solveBalanced<Details>(
  polynomials: readonly Multivariate[],
  balanced: BalancedEquations,
  solver: (system: BalancedEquations) => FoundRoots<Details>,
  context: Context,
): BalancedRoots<Details> {
  const solveIn = (system: BalancedEquations): BalancedRoots<Details> => ({ ...solver(system), system });
  context.progress(0, 'Testing that the solutions are isolated');
  requireIsolated(balanced.equations.polynomials, context.random);
  const first = solveIn(balanced);

  const maxRoots = bezoutNumber(polynomials);
  const isRescaled = balanced.scales.some((scale) => Math.max(scale, 1 / scale) >= SECOND_RUN.minScale);
  const isComplete = first.roots.length === maxRoots;
  if (!isRescaled || isComplete || maxRoots > SECOND_RUN.maxRoots) return first;

  // In SI units the second run is expected to fail.
  const ones = balanced.scales.map(() => 1);
  const second = unlessRefused(() => solveIn(balanceEquations(polynomials, ones)));
  return second && hasMoreTrueRoots(second, first) ? second : first;
}

function comparePoints(x: ComplexPoint, y: ComplexPoint): number {
  const gaps = x.flatMap((value, j) => [value.re - y[j].re, value.im - y[j].im]);
  return gaps.find((gap) => Math.abs(gap) > SORTING_TOLERANCE) ?? 0;
}

/** Undoes the scaling, and sorts the real roots first, each kind by its coordinates. */
export function toSolutions({ roots, system }: BalancedRoots<unknown>): SystemSolution[] {
  const classified = roots.map((root) => ({ ...root, real: isRealPoint(root.point) }));
  classified.sort((a, b) => Number(b.real) - Number(a.real) || comparePoints(a.point, b.point));
  return classified.map((root) => {
    const point = fromBalanced(root.point, system.scales);
    return { ...root, point: root.real ? realPoint(realCoordinates(point)) : point };
  });
}

/**
 * All finite complex solutions of polynomials in the monomial basis, by the method of Bender and
 * Telen. Infinitely many are refused as `no-solution`, and a system that is too large as
 * `too-large`. Pass the warnings on to the user.
 */
export function findAllRoots(
  polynomials: readonly Multivariate[],
  context: Context,
  choice: TupleChoice = {},
): { solutions: SystemSolution[]; warnings: string[] } {
  requireEnoughEquations(polynomials);
  const balanced = balanceEquations(polynomials);
  const found = solveBalanced(polynomials, balanced, (system) => solveByBenderTelen(system, choice, context), context);
  return { solutions: toSolutions(found), warnings: found.warnings };
}
