/** Chooses between the closed form of sign.ts and the steps of stepping.ts. */
import { unlessRefused } from '../../../base/attempt';
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { requireDenseEntries } from '../../../base/limits';
import { frobeniusNorm, stack, subtract, transpose } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { allFinite, maximum, minimum } from '../../../linalg/vector';
import { solveRiccati } from '../../../numerics/equations/riccati';
import { costateRows, costsAt, stateRows, steadyProblem, type HorizonProblem, type HorizonSolver } from './problem';
import type { ScaledHorizon } from './scaling';
import { solveBySign, type ClosedForm } from './sign';
import { longestStep, solveByStepping } from './stepping';

export type HorizonMethod = 'sign' | 'stepping';

/** Which method ran, and for `sign` what it made of the Hamiltonian matrix. */
export interface HorizonMethodRecord extends Partial<Pick<ClosedForm, 'iterations' | 'V' | 'H1'>> {
  method: HorizonMethod;
}

export interface HorizonSolution {
  record: HorizonMethodRecord;
  /** In the working states. */
  solver: HorizonSolver;
}

/**
 * The closed form is the steady solution less a transient, and the two can cancel for this many
 * time constants.
 */
const SHORT_HORIZON = 3;
/** Operations that a comparison with stepping may take, and those that a step takes beside its n³. */
const COMPARISON_BUDGET = 2e7;
const STEP_OVERHEAD = 4000;
/** The closed form is kept if it agrees with stepping to this share. */
const AGREEMENT = 1e-9;

/** Over a short horizon, and if it is quick to do so, compares the first and the last P with stepping's. */
function losesDigits(problem: HorizonProblem, { solver, slowestRate }: ClosedForm, timesToGo: Float64Array): boolean {
  const longest = maximum(timesToGo);
  if (longest === 0 || longest * slowestRate > SHORT_HORIZON) return false;
  const operations = (longest / longestStep(problem)) * (STEP_OVERHEAD + problem.A.rows ** 3);
  if (operations > COMPARISON_BUDGET) return false;
  const ends = [minimum(timesToGo.filter((time) => time > 0)), longest];
  const closed = costsAt(solver, ends);
  const stepped = costsAt(solveByStepping(problem), ends);
  return stepped.some((P, k) => frobeniusNorm(subtract(closed[k], P)) > AGREEMENT * frobeniusNorm(P));
}

/** Null where stepping is to be used. */
function closedFormFor(
  { problem, wording }: ScaledHorizon,
  method: 'auto' | HorizonMethod,
  timesToGo: Float64Array,
): ClosedForm | null {
  if (method === 'stepping') return null;
  if (method === 'sign') return solveBySign(problem, wording);
  return unlessRefused(() => {
    const closed = solveBySign(problem, wording);
    return losesDigits(problem, closed, timesToGo) ? null : closed;
  });
}

/** The solver, refusing a history that is too large to hold or that overflows. */
function guarded(solver: HorizonSolver, n: number): HorizonSolver {
  return (instants, x0) => {
    requireDenseEntries('The history', instants.length, 4 * n, n);
    const solved = solver(instants, x0);
    const matrices = [...solved.P, ...(solved.x ?? [])];
    if (matrices.every(({ data }) => allFinite(data))) return solved;
    refuse('overflow', 'The solution overflows: a growing mode is left to itself for too long.', 'options.times');
  };
}

/**
 * `timesToGo` are those that will be asked for; `auto` tests the closed form on them. V is in the
 * model's states.
 */
export function solveHorizon(
  scaled: ScaledHorizon,
  method: 'auto' | HorizonMethod,
  timesToGo: Float64Array,
  { progress }: Context,
): HorizonSolution {
  const n = scaled.problem.A.rows;
  const closed = closedFormFor(scaled, method, timesToGo);
  if (!closed) return { record: { method: 'stepping' }, solver: guarded(solveByStepping(scaled.problem, progress), n) };
  const { solver, iterations, H1 } = closed;
  const states = scaled.modelStates(stateRows(closed.V));
  const costates = transpose(scaled.modelGain(transpose(costateRows(closed.V))));
  return { record: { method: 'sign', iterations, V: stack(states, costates), H1 }, solver: guarded(solver, n) };
}

/** The limit of a long horizon, in the model's own states; null if there is none. */
export function steadySolution(scaled: ScaledHorizon): { P: Matrix; K: Matrix } | null {
  const steady = unlessRefused(() => solveRiccati(steadyProblem(scaled.problem)));
  return steady && { P: scaled.modelCost(steady.P), K: scaled.modelGain(steady.K) };
}
