/** What the regulator and the filter share: the choice of method, the scaling of the states, and the check. */
import { refuse, Refusal } from '../../../errors';
import { requireDenseEntries, requireDenseOrder } from '../../../limits';
import { eigenvalues } from '../../../linalg/eigen';
import { frobeniusNorm, scaleSides, subtract } from '../../../linalg/matrix';
import { scaleSymmetrically } from '../../../linalg/operations';
import { semidefiniteFactor } from '../../../linalg/semidefinite';
import type { Matrix } from '../../../linalg/types';
import { allFinite, linspace, maximum } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { solveRiccati, stateScales } from '../../../numerics/riccati';
import { naturalDuration } from '../../../numerics/time/curve';
import { methodChoice } from '../../../values/schemas';
import { checkAtMost, type Check, type Context } from '../../analysis';
import { controlCost, steadyProblem, type Horizon, type Solver } from './problem';
import { solveBySign } from './sign';
import { longestStep, solveByStepping, stepBack } from './stepping';

export const methodOption = methodChoice('sign, or stepping where that cannot be used.', {
  sign: 'A closed form at any time, whose cost does not grow with the horizon.',
  stepping: 'Exact steps back from the end. Takes any problem.',
});

export interface Solution {
  fields: { method: 'sign' | 'stepping'; iterations?: number; V?: Matrix; H1?: Matrix };
  /** In the model's own states. */
  solver: Solver;
  /** Tests the answer at these times to go. */
  check(remaining: number[]): Check;
}

function chooseSolver(
  problem: Horizon,
  method: 'auto' | 'sign' | 'stepping',
  dual: boolean,
  { progress }: Context,
): Omit<Solution, 'check'> {
  if (method !== 'stepping') {
    try {
      const { solver, ...fields } = solveBySign(problem, dual);
      return { solver, fields: { method: 'sign', ...fields } };
    } catch (error) {
      if (method === 'sign' || !(error instanceof Refusal)) throw error;
    }
  }
  return { solver: solveByStepping(problem, progress), fields: { method: 'stepping' } };
}

function checkStep(problem: Horizon, solver: Solver, remaining: number[]): Check {
  const tested = [...new Set([remaining[0], remaining[remaining.length >> 1], remaining[remaining.length - 1]])].filter(
    (time) => time > 0,
  );
  const earlier = tested.map((time) => Math.max(0, time - (problem.dt ? 1 : 0.37 * longestStep(problem))));
  const { P } = solver([0, ...tested, ...earlier].map((time) => ({ remaining: time, elapsed: 0 })));
  const gaps = tested.map((time, k) => {
    const stepped = stepBack(problem, time - earlier[k])(P[1 + tested.length + k]).P;
    return frobeniusNorm(subtract(stepped, P[1 + k])) / (frobeniusNorm(stepped) || 1);
  });
  return checkAtMost(
    'Riccati equation',
    maximum([0, ...gaps]),
    1e-8,
    'P differs by this share from one exact step of the equation, taken from a neighbouring time.',
    'Try the other method.',
  );
}

export function solveHorizon(
  given: Horizon,
  method: 'auto' | 'sign' | 'stepping',
  dual: boolean,
  context: Context,
): Solution {
  const n = given.A.rows;
  if (n === 0) refuse('unsupported-model', 'The model has no states.', 'model');
  requireDenseOrder(n);
  const d = stateScales(given.A, controlCost(given), given.Q);
  const inverses = d.map((value) => 1 / value);
  const problem = {
    ...given,
    A: scaleSides(inverses, given.A, d),
    B: scaleSides(inverses, given.B, null),
    Q: scaleSymmetrically(given.Q, d),
    Qf: scaleSymmetrically(given.Qf, d),
  };
  const { solver, fields } = chooseSolver(problem, method, dual, context);
  return {
    fields: { ...fields, V: fields.V && scaleSides([...d, ...inverses], fields.V, null) },
    solver(instants, x0) {
      requireDenseEntries('The history', instants.length, 4 * n, n);
      const { P, x } = solver(instants, x0 && scaleSides(inverses, x0, null));
      if (![...P, ...(x ?? [])].every(({ data }) => allFinite(data)))
        refuse('overflow', 'The solution overflows: a growing mode is left to itself for too long.', 'options.times');
      return {
        P: P.map((value) => scaleSymmetrically(value, inverses)),
        x: x?.map((value) => scaleSides(d, value, null)),
      };
    },
    check: (remaining) => checkStep(problem, solver, remaining),
  };
}

/** The limit of a long horizon, if there is one. */
export function steadySolution(problem: Horizon): { P: Matrix; K: Matrix } | undefined {
  try {
    return solveRiccati(steadyProblem(problem));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

export function indefiniteWarnings(weights: Record<string, Matrix>): string[] {
  return Object.entries(weights)
    .filter(([, weight]) => !semidefiniteFactor(weight))
    .map(
      ([name]) =>
        `${name} is not positive semidefinite. The equation was solved as it stands, but its solution may not be an optimum or a covariance.`,
    );
}

/** The time that the free model takes to settle: in whole steps, or in seconds to this many digits. */
export function suggestedHorizon({ A, dt }: System, digits: number): number {
  const duration = naturalDuration(eigenvalues(A), dt);
  return dt ? Math.ceil(duration / dt) : Number(duration.toPrecision(digits));
}

/** Even times from 0 to the end; whole steps if sampled. */
export function evenTimes(end: number, count: number, dt?: number): Float64Array {
  return Float64Array.from(new Set(linspace(0, end, count).map((time) => (dt ? Math.round(time) : time))));
}

/** Enough times for a smooth figure: the given ones and even ones, fewer for a large model. */
export function figureTimes(times: Float64Array, end: number, order: number, dt?: number): Float64Array {
  const even = times.length >= 100 ? [] : evenTimes(end, order > 100 ? 30 : 200, dt);
  return Float64Array.from(new Set([...times, ...even])).sort();
}
