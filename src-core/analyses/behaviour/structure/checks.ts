import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { logDeterminant } from '../../../linalg/determinant';
import { frobeniusNorm, scale } from '../../../linalg/matrix';
import { rankAbove, singularValues } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { boundedResponse } from '../../../methods/dynamics/frequency/bounded';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import {
  allPoles,
  decays,
  determinantSamples,
  minimalGap,
  sameResponseLimit,
  type StructureFields,
} from '../../../methods/dynamics/realization/structure';
import { logProduct } from '../../../methods/dynamics/roots/factored';
import { fitGain, misfitOf, zeroProbes } from '../../../methods/dynamics/roots/system-zeros';
import { distanceFromZero } from '../../../methods/dynamics/roots/zeros';
import { dual, type System } from '../../../models/system';
import { checkAtMost, type Check } from '../../analysis';

/** Each test of a root costs an SVD, so of a long list only the first are tested. */
const MAX_RANK_TESTS = 6;

/** How far the system matrix is from losing rank, at the worst of the roots. */
function rankLoss(system: System, roots: readonly Complex[], normalRank: number): number {
  return maximum([0, ...roots.slice(0, MAX_RANK_TESTS).map((s) => distanceFromZero(system, s, normalRank))]);
}

/** For a square response of full rank, gain Π(s - zero)/Π(s - pole) must be its determinant. */
function regularRootError(fields: StructureFields, model: FirstOrderModel): number {
  const { poles, zeros, gain, invariantZeros, normalRank } = fields;
  const samples = determinantSamples(model);
  const form =
    gain === undefined ? fitGain(zeros, poles, samples) : { zeros, poles, logGain: complex.log(complex.of(gain)) };
  // The gain of a model of high order may be beyond the range of numbers.
  const fitted = Number.isFinite(form.logGain.re) ? form : fitGain(zeros, poles, samples);
  return maximum([
    Math.abs(normalRank - balancedForm(model).D.rows),
    Math.abs(poles.length - fields.minimal.A.rows),
    misfitOf(fitted, samples),
    invariantZeros ? misfitOf(fitGain(invariantZeros, allPoles(model), samples), samples) : 0,
  ]);
}

/** Otherwise the poles must give det(sI - A), and the system matrix lose rank at each zero. */
function singularRootError(fields: StructureFields, model: FirstOrderModel): number {
  const { poles, zeros, invariantZeros = [], normalRank } = fields;
  const system = balancedForm(model);
  const minimal = balancedForm(fields.minimal);
  const points = zeroProbes(allPoles(model), model.dt);
  const ranks = points.slice(0, MAX_RANK_TESTS).map((s) => {
    const G = boundedResponse(system, s);
    return G ? rankAbove(singularValues(G.value), 1e6 * frobeniusNorm(G.error)) : 0;
  });
  const isPossible = Number.isInteger(normalRank) && normalRank <= Math.min(system.D.rows, system.D.cols);
  const poleErrors = [points[0], points.at(-1)!].map((s) =>
    complex.distance(
      complex.exp(complex.subtract(logDeterminant(complexMatrix.shift(scale(minimal.A, -1), s)), logProduct(s, poles))),
      complex.of(1),
    ),
  );
  if (!isPossible || normalRank < maximum(ranks)) return Infinity;
  return maximum([...poleErrors, rankLoss(minimal, zeros, normalRank), rankLoss(system, invariantZeros, normalRank)]);
}

/** Hautus's test of each hidden pole, and the arithmetic of the orders. */
function hiddenModeError(fields: StructureFields, system: System): number {
  const n = system.A.rows;
  const sides = [
    [
      system,
      fields.uncontrollablePoles!,
      fields.controllableOrder!,
      fields.controllabilityIndices!,
      fields.stabilizable,
    ],
    [dual(system), fields.unobservablePoles!, fields.observableOrder!, fields.observabilityIndices!, fields.detectable],
  ] as const;
  const errors = sides.map(([{ A, B, C, D, dt }, hidden, order, indices, isHarmless]) => {
    const withoutOutputs = { A, B, C: scale(C, 0), D: scale(D, 0), dt };
    const addsUp = order + hidden.length === n && sum(indices) === order && order >= fields.poles.length;
    return addsUp && isHarmless === decays(system, hidden) ? rankLoss(withoutOutputs, hidden, 0) : Infinity;
  });
  const leastOrder = fields.controllableOrder! + fields.observableOrder! - n;
  return fields.poles.length >= leastOrder ? maximum(errors) : Infinity;
}

export function checkStructure(fields: StructureFields, model: FirstOrderModel, tolerance: number): Check[] {
  const limit = sameResponseLimit(tolerance);
  const isRegular = determinantSamples(model).length > 0;
  const checks = [
    checkAtMost(
      'Same response',
      fields.minimal.dt === model.dt ? minimalGap(model, fields.minimal) : Infinity,
      limit,
      "The minimal model's response differs from the model's by this share, across the band of its poles.",
      'Lower the tolerance, or rescale the model.',
    ),
    checkAtMost(
      'Poles and zeros',
      isRegular ? regularRootError(fields, model) : singularRootError(fields, model),
      100 * limit,
      isRegular
        ? 'The gain, zeros and poles reproduce the response, or its determinant, to this share: beyond the fastest pole, or up to the Nyquist frequency.'
        : "The poles reproduce the minimal model's characteristic polynomial, and the system matrix loses rank at each zero, to this share.",
      'Some zeros are missing or inaccurate.',
    ),
  ];
  if (model.kind === 'transfer-function') return checks;
  const meaning =
    'How far [sI - A, B], or its dual, is from losing rank at each hidden pole; and the orders and indices must add up.';
  return [...checks, checkAtMost('Hidden modes', hiddenModeError(fields, balancedForm(model)), limit, meaning)];
}
