/** The regulator's gains at given times, and from an initial state the optimal motion. */
import { fromRows, scale } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { dot } from '../../../linalg/vector';
import { gainFor } from '../../../numerics/riccati';
import { steadyProblem, type Horizon, type Solver } from './problem';

export interface Schedule {
  times: Float64Array;
  P: Matrix[];
  K: Matrix[];
  x?: Matrix;
  u?: Matrix;
  cost?: number;
}

export function scheduleAt(
  problem: Horizon,
  solver: Solver,
  horizon: number,
  times: Float64Array,
  x0?: Matrix,
): Schedule {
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
    P: solved.P.slice(1, 1 + times.length),
    K,
    x: states && fromRows(states.map(({ data }) => data)),
    u: states && fromRows(states.map((state, k) => scale(multiply(K[k], state), -1).data)),
    cost: x0 && dot(x0.data, multiply(solved.P[0], x0).data) / 2,
  };
}
