/**
 * The Riccati equation stepped back from the end, in steps that are exact to rounding.
 *
 * Takes any problem. The solver refuses a horizon of over `MAX_STEPS` steps, unless P soon comes to
 * rest, after which no further step is needed.
 *
 * A sampled step is the recursion (4.11a) of Yoo (1974). A continuous one forms exp(-Hh) [I; P] and
 * divides out its top, with h |H|₁ ≤ 1. O(n³) a step.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { factorLU } from '../../../linalg/lu';
import { add, frobeniusNorm, identity, oneNorm, scale, stack, subtract, symmetricPart } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { EPSILON, type Matrix } from '../../../linalg/types';
import { sortedIndices } from '../../../linalg/vector';
import { gainFor } from '../../../numerics/equations/regulator';
import { applyPower, exponential } from '../../../numerics/exponential';
import { closeLoop } from '../../placement/closed-loop';
import {
  costateRows,
  hamiltonian,
  stateRows,
  steadyProblem,
  type BackwardStep,
  type HorizonProblem,
  type HorizonSolver,
} from './problem';

/** About a minute's work on a small model. */
const MAX_STEPS = 2_000_000;
/** P is at rest once a step changes it by no more than this share. */
const AT_REST = 2 * EPSILON;
/** Steps between two reports of progress. */
const REPORT_EVERY = 16;

type Stepper = (P: Matrix) => BackwardStep;

function sampledStepper(problem: HorizonProblem): Stepper {
  const { A, B, Q, R } = problem;
  const regulator = steadyProblem(problem);
  return (P) => {
    const K = gainFor(regulator, P);
    const transition = closeLoop(A, B, K);
    const runningCost = add(Q, transposeTimes(K, multiply(R, K)));
    const laterCost = transposeTimes(transition, multiply(P, transition));
    return { P: symmetricPart(add(runningCost, laterCost)), transition };
  };
}

function continuousStepper(problem: HorizonProblem, h: number): Stepper {
  const I = identity(problem.A.rows);
  const F = exponential(scale(hamiltonian(problem), -h));
  return (P) => {
    const Z = multiply(F, stack(I, P));
    const transition = factorLU(stateRows(Z)).solve(I);
    return { P: symmetricPart(multiply(costateRows(Z), transition)), transition };
  };
}

/** In seconds, or 1 for a sampled problem. */
export function longestStep(problem: HorizonProblem): number {
  return problem.dt ? 1 : 1 / (oneNorm(hamiltonian(problem)) || 1);
}

/** A horizon of too many steps ends only if P comes to rest, and is given a few seconds to do so. */
function stepsAllowed(needed: number, n: number): number {
  if (needed <= MAX_STEPS) return Infinity;
  const relativeCost = 10 + (n / 8) ** 3;
  return Math.max(100, Math.round(MAX_STEPS / relativeCost));
}

function refuseLongHorizon(needed: number, allowed: number): never {
  refuse(
    'too-large',
    `The horizon is too long for stepping: it needs ${Math.ceil(needed)} steps, and P still changes after ` +
      `${allowed}. Shorten it, or use the method sign.`,
    'options.horizon',
  );
}

/**
 * Goes back from P by `count` steps, or until it is at rest. The transition is formed only if it
 * `followsState`. `afterStep` is told the steps done, each time that P has changed.
 */
function repeatStep(
  step: Stepper,
  start: Matrix,
  count: number,
  followsState: boolean,
  afterStep: (done: number) => void,
): BackwardStep {
  const I = identity(start.rows);
  let P = start;
  let transition = I;
  for (let done = 1; done <= count; done++) {
    const next = step(P);
    const isAtRest = frobeniusNorm(subtract(next.P, P)) <= AT_REST * frobeniusNorm(P);
    P = next.P;
    if (followsState) {
      const onward = isAtRest ? applyPower(next.transition, count - done + 1, I) : next.transition;
      transition = multiply(transition, onward);
    }
    if (isAtRest) break;
    afterStep(done);
  }
  return { P, transition };
}

export function solveByStepping(problem: HorizonProblem, progress: Context['progress'] = () => {}): HorizonSolver {
  const longest = longestStep(problem);
  return (instants, x0) => {
    const latestFirst = sortedIndices(instants.map(({ remaining }) => remaining));
    const horizon = instants[latestFirst[latestFirst.length - 1]].remaining;
    const allowed = stepsAllowed(horizon / longest, problem.A.rows);
    const solved: BackwardStep[] = [];
    let current = problem.Qf;
    let reached = 0;
    let taken = 0;
    for (const k of latestFirst) {
      const span = instants[k].remaining - reached;
      const count = Math.ceil(span / longest);
      const step = problem.dt ? sampledStepper(problem) : continuousStepper(problem, span / (count || 1));
      solved[k] = repeatStep(step, current, count, x0 !== undefined, (done) => {
        taken++;
        if (taken > allowed) refuseLongHorizon(horizon / longest, allowed);
        if (taken % REPORT_EVERY === 0) progress((reached + (done * span) / count) / horizon);
      });
      current = solved[k].P;
      reached = instants[k].remaining;
    }
    const P = solved.map((step) => step.P);
    if (!x0) return { P };

    const x: Matrix[] = [];
    let state = x0;
    for (const k of [...latestFirst].reverse()) {
      x[k] = state;
      state = multiply(solved[k].transition, state);
    }
    return { P, x };
  };
}
