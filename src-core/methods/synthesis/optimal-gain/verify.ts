/**
 * A second opinion on an optimal gain. A stabilising K is optimal exactly if its own cost, which a
 * Lyapunov equation gives, leads back to K. O(n³).
 */
import { unlessRefused } from '../../../base/attempt';
import { balance } from '../../../linalg/balance';
import { diagonal, frobeniusNorm, identity, oneNorm, scale, scaleSides, subtract } from '../../../linalg/matrix';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { maxAbs, reciprocals } from '../../../linalg/vector';
import { characteristicMisfit } from '../../../numerics/characteristic';
import {
  gainEquation,
  preciseClosedLoop,
  preciseGainFor,
  type PreciseRegulator,
} from '../../../numerics/equations/regulator';
import { costCorrector, costScales, negligibleCost, relativeSize } from '../../../numerics/equations/riccati-newton';
import * as precise from '../../../numerics/precise/matrix';
import { PRECISE_ORDER, type PreciseMatrix } from '../../../numerics/precise/matrix';
import { instability, isStable } from '../../dynamics/roots/poles';
import { congruent, type OptimalGainProblem } from './problem';
import type { OptimalGain } from './solve';

/** Each error is infinite if the gain does not stabilise. */
export interface OptimalGainErrors {
  /** Of the Riccati equation at the gain's cost, relative to its terms. */
  residual: number;
  /** Of P against that cost, each entry at its own scale. */
  costError: number;
  /** Of K against the best gain for that cost. */
  gainError: number;
  /** Of the listed poles, by `characteristicMisfit`. */
  poleMisfit: number;
  /** Whether the listed poles are stable beyond rounding. */
  areStable: boolean;
  /** The gain's cost in the regulator's states; null unless it stabilises. */
  cost: PreciseMatrix | null;
}

/** A guard for a loop so stiff that the corrections stall above `REFINED`. */
const MAX_REFINEMENTS = 8;
/** Of a correction to the cost: small enough for the gain that follows from it, where B'P cancels. */
const REFINED = 1e-12;

/**
 * The cost of K from its Lyapunov equation, by iterative refinement of a guess; null unless K
 * stabilises.
 */
function costOfGain(regulator: PreciseRegulator, K: PreciseMatrix, guess: PreciseMatrix): PreciseMatrix | null {
  const correct = costCorrector(regulator, K);
  if (!correct) return null;
  let cost = guess;
  for (let step = 0; step < MAX_REFINEMENTS; step++) {
    const correction = correct(cost);
    cost = precise.add(cost, correction);
    if (relativeSize(correction.high, costScales(cost.high)) < REFINED) break;
  }
  return cost;
}

/** The left side of the Riccati equation at P, whose gain is K, relative to the terms that make it. */
function riccatiResidual(regulator: PreciseRegulator, K: PreciseMatrix, P: PreciseMatrix): number {
  const { A, Q, sampled } = regulator;
  const PA = precise.multiply(P, A);
  const drift = sampled
    ? precise.subtract(precise.multiply(precise.transpose(A), PA), P)
    : precise.add(PA, precise.transpose(PA));
  const saving = precise.multiply(precise.transpose(K), gainEquation(regulator, P).weight, K);
  const residual = precise.subtract(precise.add(drift, Q), saving);
  const size = ({ high }: PreciseMatrix): number => frobeniusNorm(high);
  const sizeOfDrift = size(A) * size(P) * (sampled ? size(A) : 2);
  return size(residual) / (sizeOfDrift + size(Q) + size(saving) || 1);
}

/** With each input at the scale of its weight, and each state at that of its cost. */
function gainError(regulator: PreciseRegulator, K: Matrix, best: Matrix, cost: PreciseMatrix): number {
  const { weight } = gainEquation(regulator, cost);
  const inputScales = diagonal(weight.high).map((value) => Math.sqrt(Math.abs(value)));
  const stateScales = reciprocals(costScales(cost.high));
  const size = (X: Matrix): number => maxAbs(scaleSides(inputScales, X, stateScales).data);
  const error = size(subtract(K, best));
  return error === 0 ? 0 : error / Math.max(size(best), size(K));
}

/** In the published states, since P in a companion form has too few digits to be taken to any other. */
function costError({ toPublished }: OptimalGainProblem, P: Matrix, cost: PreciseMatrix): number {
  const published = congruent(cost, toPublished).high;
  const rounding = scale(identity(P.rows), negligibleCost(cost.high));
  const floors = diagonal(congruent(rounding, toPublished).high);
  const scales = diagonal(published).map((value, i) => Math.sqrt(Math.max(Math.abs(value), floors[i])) || 1);
  return relativeSize(subtract(P, published), scales);
}

/** A small loop's poles are known to 32 digits, so only one within rounding of the boundary is in doubt. */
function areStable(closed: PreciseMatrix, poles: readonly Complex[], dt?: number): boolean {
  const { balanced } = balance(closed.high);
  if (balanced.rows > PRECISE_ORDER) return isStable(balanced, poles, dt);
  const rounding = 20 * EPSILON * oneNorm(balanced);
  return poles.every((pole) => instability(pole, dt) < -rounding);
}

export function verifyOptimalGain(problem: OptimalGainProblem, answer: OptimalGain): OptimalGainErrors {
  const { regulator, dt, fromPublished } = problem;
  const K = fromPublished(answer.K);
  const P = congruent(answer.P, fromPublished);
  const cost = unlessRefused(() => costOfGain(regulator, K, P));
  const best = cost && unlessRefused(() => preciseGainFor(regulator, cost));

  const closed = preciseClosedLoop(regulator, K);
  const loops = [closed];
  // A very slow pole can hang on the last digits of K, which the best gain for its cost then does not share.
  if (best && P.high.rows <= PRECISE_ORDER) loops.push(preciseClosedLoop(regulator, best));
  const misfits = loops.map((loop) => characteristicMisfit(loop, answer.poles, regulator.sampled));
  return {
    residual: best ? riccatiResidual(regulator, best, cost) : Infinity,
    costError: cost ? costError(problem, answer.P, cost) : Infinity,
    gainError: best ? gainError(regulator, K.high, best.high, cost) : Infinity,
    poleMisfit: Math.max(...misfits),
    areStable: areStable(closed, answer.poles, dt),
    cost,
  };
}
