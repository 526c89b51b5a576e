/** The evidence for an optimal gain. A stabilising K is optimal exactly if its own cost gives K back. */
import { unlessRefused } from '../../../../base/attempt';
import { balance } from '../../../../linalg/balance';
import { diagonal, frobeniusNorm, identity, oneNorm, scale, scaleSides, subtract } from '../../../../linalg/matrix';
import { EPSILON, type Complex, type Matrix } from '../../../../linalg/types';
import { maxAbs } from '../../../../linalg/vector';
import { instability, isStable } from '../../../../methods/dynamics/roots/poles';
import type { OptimalGain } from '../../../../methods/synthesis/optimal-gain/optimal-gain';
import { congruent, type Problem } from '../../../../methods/synthesis/optimal-gain/problem';
import {
  closedLoop,
  costCorrector,
  costScales,
  gainEquation,
  negligibleCost,
  preciseGain,
  relativeSize,
  type PreciseRegulator,
} from '../../../../numerics/equations/riccati-newton';
import * as precise from '../../../../numerics/precise/matrix';
import type { PreciseMatrix } from '../../../../numerics/precise/matrix';
import { characteristicMisfit } from '../../../../numerics/precise/poles';
import { checkAtMost, type Check } from '../../../analysis';

/** A tenth of the third digit. */
export const AGREEMENT = 1e-4;
const ILL_CONDITIONED = 'The problem is ill-conditioned; bring the weights and the units closer together.';

const MAX_REFINEMENTS = 8;
/** Of a correction to the cost: small enough for the gain that follows from it, where B'P cancels. */
const REFINED = 1e-12;

/** The cost of K from its Lyapunov equation, by iterative refinement of a guess; null unless K stabilises. */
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
  const growth = sampled ? precise.multiply(precise.transpose(A), PA) : PA;
  const saving = precise.multiply(precise.transpose(K), gainEquation(regulator, P).weight, K);
  const left = sampled ? precise.subtract(growth, P) : precise.add(growth, precise.transpose(growth));
  const residual = precise.subtract(precise.add(left, Q), saving);
  const reach = frobeniusNorm(A.high) * frobeniusNorm(P.high) * (sampled ? frobeniusNorm(A.high) : 2);
  return frobeniusNorm(residual.high) / (reach + frobeniusNorm(Q.high) + frobeniusNorm(saving.high) || 1);
}

/** With each input at the scale of its weight, and each state at that of its cost. */
function gainError(regulator: PreciseRegulator, K: Matrix, best: Matrix, cost: PreciseMatrix): number {
  const inputs = diagonal(gainEquation(regulator, cost).weight.high).map((weight) => Math.sqrt(Math.abs(weight)));
  const states = costScales(cost.high).map((size) => 1 / size);
  const size = (X: Matrix): number => maxAbs(scaleSides(inputs, X, states).data);
  const error = size(subtract(K, best));
  return error === 0 ? 0 : error / Math.max(size(best), size(K));
}

/** In the published states, since P in a companion form has too few digits to be taken to any other. */
function costError({ toPublished }: Problem, P: Matrix, cost: PreciseMatrix): number {
  const published = congruent(cost, toPublished).high;
  const floors = diagonal(congruent(scale(identity(P.rows), negligibleCost(cost.high)), toPublished).high);
  const scales = diagonal(published).map((value, i) => Math.sqrt(Math.max(Math.abs(value), floors[i])) || 1);
  return relativeSize(subtract(P, published), scales);
}

/** A small loop's poles are known to 32 digits, so only one within rounding of the boundary itself is in doubt. */
function areStable(closed: PreciseMatrix, poles: readonly Complex[], dt?: number): boolean {
  const { balanced } = balance(closed.high);
  if (balanced.rows > precise.PRECISE_ORDER) return isStable(balanced, poles, dt);
  return poles.every((pole) => instability(pole, dt) < -20 * EPSILON * oneNorm(balanced));
}

/** Also gives the cost of the published gain, in the regulator's states, if that gain stabilises. */
export function checkOptimalGain(
  problem: Problem,
  answer: OptimalGain,
  gainName: string,
): { checks: Check[]; cost: PreciseMatrix | null } {
  const { regulator, dt, fromPublished } = problem;
  const K = fromPublished(answer.K);
  const P = congruent(answer.P, fromPublished);
  const closed = closedLoop(regulator, K);
  const cost = unlessRefused(() => costOfGain(regulator, K, P));
  const best = cost && unlessRefused(() => preciseGain(regulator, cost));
  // A very slow pole can hang on the last digits of K, which the best gain for its cost then does not share.
  const loops = best && P.high.rows <= precise.PRECISE_ORDER ? [closed, closedLoop(regulator, best)] : [closed];
  const checks = [
    checkAtMost(
      'Riccati residual',
      best ? riccatiResidual(regulator, best, cost) : Infinity,
      1e-9,
      `How well the cost of ${gainName} satisfies the Riccati equation, relative to its terms.`,
      ILL_CONDITIONED,
    ),
    checkAtMost(
      'Cost of the gain',
      cost ? costError(problem, answer.P, cost) : Infinity,
      AGREEMENT,
      `P differs by this share, each entry at its own scale, from what the Lyapunov equation gives for ${gainName}.`,
      ILL_CONDITIONED,
    ),
    checkAtMost(
      'Optimal gain',
      best ? gainError(regulator, K.high, best.high, cost) : Infinity,
      AGREEMENT,
      `${gainName} differs by this share from the best gain for its own cost.`,
      ILL_CONDITIONED,
    ),
    checkAtMost(
      'Poles',
      Math.max(...loops.map((loop) => characteristicMisfit(loop, answer.poles, regulator.sampled))),
      AGREEMENT,
      `The poles' polynomial differs by this share from the determinant of the loop closed by ${gainName}.`,
      'The poles are so sensitive that rounding the gain moves them.',
    ),
    checkAtMost(
      'Unstable poles',
      areStable(closed, answer.poles, dt) ? 0 : 1,
      0,
      'With the gain in place, the poles must all be stable beyond rounding.',
    ),
  ];
  return { checks, cost };
}
