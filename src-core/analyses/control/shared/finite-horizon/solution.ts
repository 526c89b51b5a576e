/** What the regulator and the filter share: the choice of method, and the times. */
import type { Context } from '../../../../base/context';
import { Refusal, refuse } from '../../../../base/errors';
import { requireDenseEntries } from '../../../../base/limits';
import { eigenvalues } from '../../../../linalg/eigen';
import { block, frobeniusNorm, stack, subtract, transpose } from '../../../../linalg/matrix';
import { semidefiniteFactor } from '../../../../linalg/semidefinite';
import type { Matrix } from '../../../../linalg/types';
import { allFinite, linspace, maximum, minimum } from '../../../../linalg/vector';
import { naturalDuration } from '../../../../methods/dynamics/time/curve';
import { steadyProblem, type Horizon, type Solver } from '../../../../methods/synthesis/finite-horizon/problem';
import { solveBySign, type SignSolution } from '../../../../methods/synthesis/finite-horizon/sign';
import type { Posed } from '../../../../methods/synthesis/finite-horizon/states';
import { longestStep, solveByStepping } from '../../../../methods/synthesis/finite-horizon/stepping';
import type { System } from '../../../../models/system';
import { solveRiccati } from '../../../../numerics/equations/riccati';
import { methodChoice } from '../../../../values/schemas';

export const methodOption = methodChoice('sign, or stepping where that cannot be used or loses digits.', {
  sign: 'A closed form at any time, whose cost does not grow with the horizon.',
  stepping: 'Exact steps back from the end. Takes any problem.',
});

export interface MethodFields {
  method: 'sign' | 'stepping';
  iterations?: number;
  V?: Matrix;
  H1?: Matrix;
}

interface Choice {
  method: 'auto' | 'sign' | 'stepping';
  /** Words the refusals for the filter. */
  dual: boolean;
  /** The times to go that will be asked for. */
  remaining: Float64Array;
}

export interface Solution {
  fields: MethodFields;
  /** In the working states. */
  solver: Solver;
}

/**
 * The closed form is the steady solution less a transient. Until the slowest mode has had this many time constants the
 * two can nearly cancel, so `auto` compares it with stepping, if that takes few enough operations, and keeps it if they agree.
 */
const SHORT = { timeConstants: 3, operations: 2e7, overhead: 4000, agreement: 1e-9 };

function losesDigits(problem: Horizon, { solver, slowest }: SignSolution, remaining: Float64Array): boolean {
  const end = maximum(remaining);
  const operations = (end / longestStep(problem)) * (SHORT.overhead + problem.A.rows ** 3);
  if (end === 0 || end * slowest > SHORT.timeConstants || operations > SHORT.operations) return false;
  const instants = [minimum(remaining.filter((time) => time > 0)), end].map((time) => ({
    remaining: time,
    elapsed: 0,
  }));
  const stepping = solveByStepping(problem, () => {});
  const closed = solver(instants).P;
  return stepping(instants).P.some(
    (P, k) => frobeniusNorm(subtract(closed[k], P)) > SHORT.agreement * frobeniusNorm(P),
  );
}

function chooseSolver(problem: Horizon, { method, dual, remaining }: Choice, { progress }: Context): Solution {
  const stepped = (): Solution => ({ solver: solveByStepping(problem, progress), fields: { method: 'stepping' } });
  if (method === 'stepping') return stepped();
  try {
    const closed = solveBySign(problem, dual);
    if (method === 'auto' && losesDigits(problem, closed, remaining)) return stepped();
    const { solver, iterations, V, H1 } = closed;
    return { solver, fields: { method: 'sign', iterations, V, H1 } };
  } catch (error) {
    if (method === 'sign' || !(error instanceof Refusal)) throw error;
    return stepped();
  }
}

/** V in the model's own states, and below them its costates. */
function halvesOf(posed: Posed, V: Matrix): Matrix {
  const n = V.rows / 2;
  return stack(posed.statesOf(block(V, 0, n)), transpose(posed.gainOf(transpose(block(V, n, 2 * n)))));
}

export function solveHorizon(posed: Posed, choice: Choice, context: Context): Solution {
  const n = posed.problem.A.rows;
  const { solver, fields } = chooseSolver(posed.problem, choice, context);
  return {
    fields: { ...fields, V: fields.V && halvesOf(posed, fields.V) },
    solver(instants, x0) {
      requireDenseEntries('The history', instants.length, 4 * n, n);
      const solved = solver(instants, x0);
      if (![...solved.P, ...(solved.x ?? [])].every(({ data }) => allFinite(data)))
        refuse('overflow', 'The solution overflows: a growing mode is left to itself for too long.', 'options.times');
      return solved;
    },
  };
}

/** The limit of a long horizon, if there is one, in the model's own states. */
export function steadySolution(posed: Posed): { P: Matrix; K: Matrix } | undefined {
  try {
    const { P, K } = solveRiccati(steadyProblem(posed.problem));
    return { P: posed.costOf(P), K: posed.gainOf(K) };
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
