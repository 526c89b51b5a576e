/**
 * Tests a model's stated poles, zeros and hidden modes on its response and its system matrix. 0
 * means a right answer.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { logDeterminant } from '../../../linalg/determinant';
import { frobeniusNorm, scale } from '../../../linalg/matrix';
import { rankAbove, singularValues } from '../../../linalg/svd';
import type { Complex, Matrix } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import { dual, type System } from '../../../models/system';
import type { FirstOrderModel } from '../dynamic-model';
import { boundedResponse } from '../frequency/bounded';
import { fitGain, misfitOf, zeroProbes } from '../roots/determinant-samples';
import { logProduct } from '../roots/factored';
import { resolvedPoles } from '../roots/system-poles';
import { distanceFromZero } from '../roots/zeros';
import { balancedForm } from './balanced-form';
import { decays, type HiddenModes } from './controllability';
import { determinantSamples, type ModelStructure } from './structure';

/** Each test of a root costs an SVD, so of a long list only the first are tested. */
const MAX_RANK_TESTS = 6;

/** How far the system matrix is from losing rank, at the worst of the roots. */
function rankLoss(system: System, roots: readonly Complex[], normalRank: number): number {
  return maximum([0, ...roots.slice(0, MAX_RANK_TESTS).map((s) => distanceFromZero(system, s, normalRank))]);
}

/** For a square response of full rank, gain Π(s - zero)/Π(s - pole) must be its determinant. */
export function rootErrorByDeterminant(structure: ModelStructure, model: FirstOrderModel): number {
  const { poles, zeros, gain, invariantZeros, normalRank, minimal } = structure;
  const samples = determinantSamples(model);
  const logGain = gain === undefined ? undefined : complex.log(complex.of(gain));
  // The gain of a model of high order may be beyond the range of numbers.
  const form = logGain && Number.isFinite(logGain.re) ? { zeros, poles, logGain } : fitGain(zeros, poles, samples);
  return maximum([
    Math.abs(normalRank - balancedForm(model).D.rows),
    Math.abs(poles.length - minimal.A.rows),
    misfitOf(form, samples),
    invariantZeros ? misfitOf(fitGain(invariantZeros, resolvedPoles(model), samples), samples) : 0,
  ]);
}

/** The rank of G(s), counting only singular values a million times above its error. */
function evidentRank(system: System, s: Complex): number {
  const G = boundedResponse(system, s);
  return G ? rankAbove(singularValues(G.value), 1e6 * frobeniusNorm(G.error)) : 0;
}

/** How far Π(s - pole) is from det(sI - A), relatively. */
function characteristicError(A: Matrix, poles: readonly Complex[], s: Complex): number {
  const logRatio = complex.subtract(logDeterminant(complexMatrix.shift(scale(A, -1), s)), logProduct(s, poles));
  return complex.distance(complex.exp(logRatio), complex.of(1));
}

/** For any other response the poles must give det(sI - A), and the system matrix lose rank at each zero. */
export function rootErrorByRank(structure: ModelStructure, model: FirstOrderModel): number {
  const { poles, zeros, invariantZeros = [], normalRank } = structure;
  const system = balancedForm(model);
  const minimal = balancedForm(structure.minimal);
  const points = zeroProbes(resolvedPoles(model), model.dt);
  const leastRank = maximum(points.slice(0, MAX_RANK_TESTS).map((s) => evidentRank(system, s)));
  const mostRank = Math.min(system.D.rows, system.D.cols);
  if (!Number.isInteger(normalRank) || normalRank < leastRank || normalRank > mostRank) return Infinity;
  return maximum([
    characteristicError(minimal.A, poles, points[0]),
    characteristicError(minimal.A, poles, points[points.length - 1]),
    rankLoss(minimal, zeros, normalRank),
    rankLoss(system, invariantZeros, normalRank),
  ]);
}

/** Hautus's test of each hidden pole, and the arithmetic of the orders. */
export function hiddenModeError(stated: HiddenModes, minimalOrder: number, system: System): number {
  const n = system.A.rows;
  const sides = [
    {
      driven: system,
      hidden: stated.uncontrollablePoles,
      order: stated.controllableOrder,
      indices: stated.controllabilityIndices,
      isSaidToDecay: stated.stabilizable,
    },
    {
      driven: dual(system),
      hidden: stated.unobservablePoles,
      order: stated.observableOrder,
      indices: stated.observabilityIndices,
      isSaidToDecay: stated.detectable,
    },
  ];
  const errors = sides.map(({ driven, hidden, order, indices, isSaidToDecay }) => {
    const addsUp = order + hidden.length === n && sum(indices) === order && order >= minimalOrder;
    if (!addsUp || isSaidToDecay !== decays(system, hidden)) return Infinity;
    const withoutOutputs = { ...driven, C: scale(driven.C, 0), D: scale(driven.D, 0) };
    return rankLoss(withoutOutputs, hidden, 0);
  });
  const leastOrder = stated.controllableOrder + stated.observableOrder - n;
  return minimalOrder >= leastOrder ? maximum(errors) : Infinity;
}
