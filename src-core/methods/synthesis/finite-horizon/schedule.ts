/** The regulator's gains at given times, and from an initial state the optimal motion. */
import { fromRows, scale } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { dot } from '../../../linalg/vector';
import { gainFor } from '../../../numerics/equations/riccati';
import { steadyProblem, type Solver } from './problem';
import type { Posed } from './states';

export interface Schedule {
  times: Float64Array;
  P: Matrix[];
  K: Matrix[];
  x?: Matrix;
  u?: Matrix;
  cost?: number;
}

/** `given` and the schedule are in the model's own states. */
export function scheduleAt(
  posed: Posed,
  solver: Solver,
  horizon: number,
  times: Float64Array,
  given?: Matrix,
): Schedule {
  const { problem } = posed;
  const x0 = given && posed.fromModel(given);
  // A sampled gain needs the next step's P.
  const next = problem.dt ? times.map((time) => Math.min(time + 1, horizon)) : [];
  const solved = solver(
    [0, ...times, ...next].map((elapsed) => ({ elapsed, remaining: horizon - elapsed })),
    x0,
  );
  const regulator = steadyProblem(problem);
  const K = Array.from(times, (_, k) => gainFor(regulator, solved.P[1 + k + next.length]));
  const states = solved.x?.slice(1, 1 + times.length);
  return {
    times,
    P: solved.P.slice(1, 1 + times.length).map(posed.costOf),
    K: K.map(posed.gainOf),
    x: states && fromRows(states.map((state) => posed.statesOf(state).data)),
    u: states && fromRows(states.map((state, k) => scale(multiply(K[k], state), -1).data)),
    cost: x0 && dot(x0.data, multiply(solved.P[0], x0).data) / 2,
  };
}
