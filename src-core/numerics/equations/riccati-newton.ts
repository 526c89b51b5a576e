/**
 * Newton's method for an algebraic Riccati equation: P becomes the cost of its own gain.
 *
 * Needs balanced states and a start whose gain stabilises; gives null otherwise. Returns P and K
 * once a step is below `TOLERANCE`, with each entry of P at its own scale, or stalls at rounding.
 * If neither happens in `MAX_STEPS`, `converged` is false.
 *
 * Kleinman, "On an iterative technique for Riccati equation computations", 1968; Hewer, 1971, in
 * discrete time. Residuals are formed in more than double precision, so the small entries of P and
 * the slow poles come out as well as the large ones. O(n³) a step.
 */
import { unlessRefused } from '../../base/attempt';
import { diagonal } from '../../linalg/matrix';
import { scaleSymmetrically } from '../../linalg/operations';
import type { Matrix } from '../../linalg/types';
import { maxAbs, reciprocals } from '../../linalg/vector';
import * as precise from '../precise/matrix';
import { PRECISE_ORDER, type Operand, type PreciseMatrix } from '../precise/matrix';
import { lyapunovSolver } from './precise-lyapunov';
import { preciseClosedLoop, preciseGainFor, type PreciseRegulator } from './regulator';

/** From a poor start the error halves at each step, until convergence turns quadratic. */
const MAX_STEPS = 40;
/** Small problems go on to beyond double precision, since their steps are cheap. */
const TOLERANCE = { small: 1e-18, large: 1e-8 };
/** Below this, a step that is no smaller than the one before is rounding. */
const SETTLED = 1e-7;
/** Well above a half, since steps that keep halving are leading a pole onto the boundary and must go on. */
const STALLED = 0.9;
/**
 * In balanced states, a state whose cost is below these shares of the largest has none, in 32
 * digits and in 22.
 */
const NO_COST = { small: 1e-20, large: 1e-12 };

const sizeClass = (P: Matrix): 'small' | 'large' => (P.rows <= PRECISE_ORDER ? 'small' : 'large');

/** The size below which an entry of P is rounding. */
export function negligibleCost(P: Matrix): number {
  return NO_COST[sizeClass(P)] * maxAbs(P.data);
}

/** The square root of each state's own cost, against which its row and column of P are judged. */
export function costScales(P: Matrix): Float64Array {
  const floor = negligibleCost(P);
  return diagonal(P).map((cost) => Math.sqrt(Math.max(Math.abs(cost), floor)) || 1);
}

/** The largest |Eᵢⱼ|/(dᵢdⱼ). With the `costScales` for d, it is the same in any units. */
export function relativeSize(E: Matrix, d: Float64Array): number {
  return maxAbs(scaleSymmetrically(E, reciprocals(d)).data);
}

/**
 * For a gain K, the map from a guess P to the correction that makes it K's cost; null unless K
 * stabilises.
 */
export function costCorrector(problem: PreciseRegulator, K: Operand): ((P: Operand) => PreciseMatrix) | null {
  const { Q, R, N, sampled } = problem;
  const F = preciseClosedLoop(problem, K);
  const solve = lyapunovSolver(F, sampled);
  if (!solve) return null;
  // The symmetric part of (K'R - 2N)K is K'RK - NK - K'N'.
  const KR = precise.multiply(precise.transpose(K), R);
  const runningCost = precise.add(Q, precise.multiply(precise.add(KR, N, -2), K));

  function residualAt(P: Operand): PreciseMatrix {
    const PF = precise.multiply(P, F);
    if (!sampled) return precise.add(runningCost, PF, 2);
    const FPF = precise.multiply(precise.transpose(F), PF);
    return precise.add(runningCost, precise.subtract(FPF, P));
  }
  return (P) => solve(precise.symmetricPart(residualAt(P)));
}

export interface RiccatiSolution {
  P: PreciseMatrix;
  K: PreciseMatrix;
  /** False if the steps never became small, as when an optimal pole lies on the stability boundary. */
  converged: boolean;
}

function newtonStep(problem: PreciseRegulator, P: PreciseMatrix): PreciseMatrix | null {
  const correct = costCorrector(problem, preciseGainFor(problem, P));
  return correct && correct(P);
}

export function refineRiccati(problem: PreciseRegulator, start: Operand): RiccatiSolution | null {
  let P = precise.of(start);
  const tolerance = TOLERANCE[sizeClass(P.high)];
  let change = Infinity;
  let hasStalled = false;
  for (let step = 0; step < MAX_STEPS && change > tolerance && !hasStalled; step++) {
    const correction = unlessRefused(() => newtonStep(problem, P));
    if (!correction) return null;
    const previous = change;
    P = precise.add(P, correction);
    change = relativeSize(correction.high, costScales(P.high));
    hasStalled = change < SETTLED && change > STALLED * previous;
  }
  const K = unlessRefused(() => preciseGainFor(problem, P));
  return K && { P, K, converged: hasStalled || change <= tolerance };
}
