/**
 * The Riccati equation stepped back from the end: by the recursion (4.11a) of Yoo (1974), or in continuous time by
 * exp(-Hh) [I; P], divided out at each step, with h |H|₁ ≤ 1. O(n³) a step, until P stands still.
 */
import { refuse } from '../../../base/errors';
import { factorLU } from '../../../linalg/lu';
import {
  add,
  block,
  frobeniusNorm,
  identity,
  oneNorm,
  scale,
  stack,
  subtract,
  symmetricPart,
} from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { EPSILON, type Matrix } from '../../../linalg/types';
import { sortedIndices } from '../../../linalg/vector';
import { gainFor } from '../../../numerics/equations/riccati';
import { applyPower, exponential } from '../../../numerics/exponential';
import { hamiltonian, steadyProblem, type Horizon, type Solver } from './problem';

/** From P one step later: P now, and the map from the state now to the state then. */
type Step = (P: Matrix) => { P: Matrix; transition: Matrix };

/** `h` is ignored in discrete time. */
function stepBack(problem: Horizon, h: number): Step {
  const { A, B, Q, R, dt } = problem;
  const n = A.rows;
  if (dt) {
    const regulator = steadyProblem(problem);
    return (P) => {
      const K = gainFor(regulator, P);
      const transition = subtract(A, multiply(B, K));
      return {
        P: symmetricPart(
          add(add(Q, transposeTimes(K, multiply(R, K))), transposeTimes(transition, multiply(P, transition))),
        ),
        transition,
      };
    };
  }
  const F = exponential(scale(hamiltonian(problem), -h));
  return (P) => {
    const Z = multiply(F, stack(identity(n), P));
    const transition = factorLU(block(Z, 0, n)).solve(identity(n));
    return { P: symmetricPart(multiply(block(Z, n, 2 * n), transition)), transition };
  };
}

export const longestStep = (problem: Horizon): number => (problem.dt ? 1 : 1 / (oneNorm(hamiltonian(problem)) || 1));

/** About a minute's work on a small model. */
const MAX_ITERATIONS = 2_000_000;

/** A horizon of more steps than that ends only if P comes to rest, and is given a few seconds to do so. */
function stepsAllowed(needed: number, n: number): number {
  return needed <= MAX_ITERATIONS ? Infinity : Math.max(100, Math.round(MAX_ITERATIONS / (10 + (n / 8) ** 3)));
}

export function solveByStepping(problem: Horizon, progress: (fraction: number) => void): Solver {
  const longest = longestStep(problem);
  const I = identity(problem.A.rows);
  return (instants, x0) => {
    const order = sortedIndices(instants.map(({ remaining }) => remaining));
    const whole = instants[order[order.length - 1]].remaining;
    const allowed = stepsAllowed(whole / longest, problem.A.rows);
    const [P, onward]: Matrix[][] = [[], []];
    let current = problem.Qf;
    let reached = 0;
    let taken = 0;
    for (const k of order) {
      const span = instants[k].remaining - reached;
      const count = Math.ceil(span / longest);
      const step = stepBack(problem, span / (count || 1));
      onward[k] = I;
      for (let done = 1; done <= count; done++) {
        const next = step(current);
        const isSteady = frobeniusNorm(subtract(next.P, current)) <= 2 * EPSILON * frobeniusNorm(current);
        current = next.P;
        if (x0)
          onward[k] = multiply(
            onward[k],
            isSteady ? applyPower(next.transition, count - done + 1, I) : next.transition,
          );
        if (isSteady) break;
        if (++taken > allowed)
          refuse(
            'too-large',
            `The horizon is too long for stepping: it needs ${Math.ceil(whole / longest)} steps, and P still changes after ${allowed}. Shorten it, or use the method sign.`,
            'options.horizon',
          );
        if (taken % 16 === 0) progress((reached + (done * span) / count) / whole);
      }
      [P[k], reached] = [current, instants[k].remaining];
    }
    if (!x0) return { P };
    const x: Matrix[] = [];
    order.reduceRight((state, k) => multiply(onward[k], (x[k] = state)), x0);
    return { P, x };
  };
}
