/**
 * Newton's method for a Riccati equation: P becomes the cost of its own gain. Kleinman, "On an iterative technique for
 * Riccati equation computations", 1968; Hewer, 1971, in discrete time. Residuals are formed in more than double
 * precision, so the small entries of P and the slow poles come out as well as the large ones. O(n³) a step.
 */
import { unlessRefused } from '../../base/attempt';
import { factorLU } from '../../linalg/lu';
import * as dense from '../../linalg/matrix';
import { scaleSymmetrically } from '../../linalg/operations';
import type { Matrix } from '../../linalg/types';
import { maxAbs } from '../../linalg/vector';
import * as precise from '../precise/matrix';
import { PRECISE_ORDER, type Operand, type PreciseMatrix } from '../precise/matrix';
import { lyapunovSolver } from './precise-lyapunov';

/** Minimise the integral, or if `sampled` the sum, of x'Qx + u'Ru + 2x'Nu. */
export interface Regulator<Entries = Matrix> {
  A: Entries;
  B: Entries;
  Q: Entries;
  R: Entries;
  N: Entries;
  sampled: boolean;
}

export type PreciseRegulator = Regulator<PreciseMatrix>;

function mapRegulator<From, To>({ A, B, Q, R, N, sampled }: Regulator<From>, map: (X: From) => To): Regulator<To> {
  return { A: map(A), B: map(B), Q: map(Q), R: map(R), N: map(N), sampled };
}

export const preciseRegulator = (problem: Regulator<Operand>): PreciseRegulator => mapRegulator(problem, precise.of);
export const roundedRegulator = (problem: PreciseRegulator): Regulator => mapRegulator(problem, ({ high }) => high);

/** The problem in new states, of which the old are diag(`scales`) times. The scales are powers of two. */
export function scaleRegulator(problem: PreciseRegulator, scales: Float64Array): PreciseRegulator {
  const inverses = scales.map((scale) => 1 / scale);
  return {
    ...problem,
    A: precise.scaleStates(problem.A, scales),
    B: precise.mapParts(problem.B, (part) => dense.scaleSides(inverses, part, null)),
    Q: precise.mapParts(problem.Q, (part) => scaleSymmetrically(part, scales)),
    N: precise.mapParts(problem.N, (part) => dense.scaleSides(scales, part, null)),
  };
}

/** The two sides of the equation `weight` K = `pull`, for the gain that is optimal if P is the cost to go. */
export function gainEquation(problem: PreciseRegulator, P: Operand): { weight: PreciseMatrix; pull: PreciseMatrix } {
  const { A, B, R, N, sampled } = problem;
  const BP = precise.multiply(precise.transpose(B), P);
  return {
    weight: sampled ? precise.add(R, precise.multiply(BP, B)) : R,
    pull: precise.add(sampled ? precise.multiply(BP, A) : BP, precise.transpose(N)),
  };
}

export function preciseGain(problem: PreciseRegulator, P: Operand): PreciseMatrix {
  const { weight, pull } = gainEquation(problem, P);
  return precise.refineSolution(weight, pull, factorLU(weight.high).solve);
}

export function closedLoop({ A, B }: Pick<PreciseRegulator, 'A' | 'B'>, K: Operand): PreciseMatrix {
  return precise.subtract(A, precise.multiply(B, K));
}

/** For a gain K, the map from a guess P to the correction that makes it K's cost; null unless K stabilises. */
export function costCorrector(problem: PreciseRegulator, K: Operand): ((P: Operand) => PreciseMatrix) | null {
  const { Q, R, N, sampled } = problem;
  const F = closedLoop(problem, K);
  const solve = lyapunovSolver(F, sampled);
  if (!solve) return null;
  // The symmetric part of (K'R - 2N)K is K'RK - NK - K'N'.
  const running = precise.add(Q, precise.multiply(precise.add(precise.multiply(precise.transpose(K), R), N, -2), K));
  return (P) => {
    const PF = precise.multiply(P, F);
    const residual = sampled
      ? precise.add(running, precise.subtract(precise.multiply(precise.transpose(F), PF), P))
      : precise.add(running, PF, 2);
    return solve(precise.symmetricPart(residual));
  };
}

/** In balanced states, a state whose cost is below these shares of the largest has none, in 32 digits and in 22. */
const NO_COST = { precise: 1e-20, split: 1e-12 };

export function negligibleCost(P: Matrix): number {
  return NO_COST[P.rows <= PRECISE_ORDER ? 'precise' : 'split'] * maxAbs(P.data);
}

/** The square root of each state's own cost, against which its row and column of P are judged. */
export function costScales(P: Matrix): Float64Array {
  const floor = negligibleCost(P);
  return dense.diagonal(P).map((cost) => Math.sqrt(Math.max(Math.abs(cost), floor)) || 1);
}

/** The largest |Eᵢⱼ|/(dᵢdⱼ). With the `costScales` for d, it is the same in any units. */
export function relativeSize(E: Matrix, d: Float64Array): number {
  const inverses = d.map((scale) => 1 / scale);
  return maxAbs(scaleSymmetrically(E, inverses).data);
}

/** From a poor start the error halves at each step, until convergence turns quadratic. */
const MAX_STEPS = 40;
/** A step this small ends the iteration. Small problems go on to beyond double precision, since steps are cheap. */
const TOLERANCE = { small: 1e-18, large: 1e-8 };
/** Below this, a step that is no smaller than the one before is rounding. */
const SETTLED = 1e-7;
/** Well above a half, since steps that keep halving are leading a pole onto the boundary and must go on. */
const STALLED = 0.9;

export interface RiccatiSolution {
  P: PreciseMatrix;
  K: PreciseMatrix;
  /** False if the steps never became small, as when an optimal pole lies on the stability boundary. */
  converged: boolean;
}

/** Null if the start's gain does not stabilise. The states should be balanced. */
export function refineRiccati(problem: PreciseRegulator, start: Operand): RiccatiSolution | null {
  let P = precise.of(start);
  const tolerance = TOLERANCE[P.high.rows <= PRECISE_ORDER ? 'small' : 'large'];
  let change = Infinity;
  let hasStalled = false;
  for (let step = 0; step < MAX_STEPS && change > tolerance && !hasStalled; step++) {
    const correction = unlessRefused(() => costCorrector(problem, preciseGain(problem, P))?.(P));
    if (!correction) return null;
    const previous = change;
    P = precise.add(P, correction);
    change = relativeSize(correction.high, costScales(P.high));
    hasStalled = change < SETTLED && change > STALLED * previous;
  }
  const converged = hasStalled || change <= tolerance;
  return unlessRefused(() => ({ P, K: preciseGain(problem, P), converged }));
}
