/** The regulator's gains at given times, and from an initial state the optimal motion. */
import { fromRows, scale } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { dot } from '../../../linalg/vector';
import { gainFor } from '../../../numerics/equations/regulator';
import { steadyProblem, type HorizonSolver } from './problem';
import type { ScaledHorizon } from './scaling';

export interface ScheduleRequest {
  horizon: number;
  times: Float64Array;
  x0?: Matrix;
}

export interface GainSchedule {
  times: Float64Array;
  P: Matrix[];
  K: Matrix[];
  /** With an initial state: a row for each time. */
  x?: Matrix;
  u?: Matrix;
  cost?: number;
}

/** Half of x'Px. */
export function costFrom(x: Matrix, P: Matrix): number {
  return dot(x.data, multiply(P, x).data) / 2;
}

/** The initial state and the schedule are in the model's own states. */
export function gainSchedule(scaled: ScaledHorizon, solver: HorizonSolver, request: ScheduleRequest): GainSchedule {
  const { problem } = scaled;
  const { horizon, times } = request;
  const x0 = request.x0 && scaled.workingState(request.x0);
  // A sampled gain needs the next step's P.
  const nextSteps = problem.dt ? times.map((time) => Math.min(time + 1, horizon)) : [];
  const instants = [0, ...times, ...nextSteps].map((elapsed) => ({ elapsed, remaining: horizon - elapsed }));
  const solved = solver(instants, x0);

  const atTimes = (list: Matrix[]): Matrix[] => list.slice(1, 1 + times.length);
  const regulator = steadyProblem(problem);
  const gains = solved.P.slice(1 + nextSteps.length).map((P) => gainFor(regulator, P));
  const schedule = { times, P: atTimes(solved.P).map(scaled.modelCost), K: gains.map(scaled.modelGain) };
  if (!x0 || !solved.x) return schedule;

  const states = atTimes(solved.x);
  return {
    ...schedule,
    x: fromRows(states.map((state) => scaled.modelStates(state).data)),
    u: fromRows(states.map((state, k) => scale(multiply(gains[k], state), -1).data)),
    cost: costFrom(x0, solved.P[0]),
  };
}
