/** The checks of a radius: its Δ does destabilise, and at no sampled frequency does a smaller one. */
import { counted } from '../../../base/format';
import type { Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import * as sparse from '../../../linalg/sparse/matrix';
import { twoNorm } from '../../../linalg/svd';
import type { ComplexMatrix } from '../../../linalg/types';
import { dissipativePlant } from '../../../methods/robustness/plant';
import type { RadiusProblem } from '../../../methods/robustness/problem';
import { motionResidual, sampleFrequencies, shareBelowRadius } from '../../../methods/robustness/verify';
import { wholeAxis } from '../../../methods/robustness/worst-frequency';
import { checkAtMost, type Check } from '../../analysis';
import { MAX_CERTIFIED_ORDER, type RadiusOptions } from './options';
import type { RadiusFields } from './results';

/** Of the motion on the axis, beside the force of Δ: five digits. */
const MAX_RESIDUAL = 1e-5;
/** The same in the projected model, which is allowed to lose one more. */
const MAX_PROJECTED_RESIDUAL = 1e-4;
/** Of the norm of Δ, and of the radius beside a sampled one: both well above the searches' tolerance. */
const NORM_AGREEMENT = 1e-6;
const RADIUS_AGREEMENT = 1e-5;

function checkNorm(delta: ComplexMatrix, radius: number, isHermitian: boolean): Check {
  const { frobeniusNorm, subtract, adjoint } = complexMatrix;
  const skewness = isHermitian ? frobeniusNorm(subtract(delta, adjoint(delta))) : 0;
  const alternative = isHermitian ? ', or from its own adjoint,' : '';
  return checkAtMost(
    'Norm of the perturbation',
    (Math.abs(twoNorm(delta) - radius) + skewness) / Math.abs(radius),
    NORM_AGREEMENT,
    `The returned Δ differs in norm from the radius${alternative} by this share.`,
  );
}

function checkPerturbation(problem: RadiusProblem, fields: RadiusFields): Check[] {
  const { publishedPlant, perturbed, structure } = problem;
  const { radius, frequency, perturbation, reduced } = fields;
  if (frequency === undefined || !perturbation) return [];
  const delta = complexMatrix.from(sparse.toAnyDense(perturbation));
  const checks = [
    checkAtMost(
      'Pole on the axis',
      motionResidual(publishedPlant, perturbed, frequency, delta),
      MAX_RESIDUAL,
      'The perturbed model has a motion at the stated frequency, with this residual beside the force that Δ exerts.',
      'The model is ill-conditioned at that frequency.',
    ),
    checkNorm(delta, radius, structure.isHermitian),
  ];
  if (!reduced) return checks;
  const projectedCheck = checkAtMost(
    'Projected model',
    motionResidual(dissipativePlant(reduced), perturbed, frequency, delta),
    MAX_PROJECTED_RESIDUAL,
    'The same Δ gives the projected model the same pole, with this residual.',
    'The radius stands, but do not use the projected model in place of the full one.',
  );
  return [...checks, projectedCheck];
}

/** It needs the dense loop, so a subspace method on a large model goes without. */
function checkLeast(problem: RadiusProblem, fields: RadiusFields, options: RadiusOptions, random: Random): Check[] {
  const { method, radius, frequency } = fields;
  const isDense = method === 'level-set' || method === 'support';
  if (!isDense && problem.plant.order > MAX_CERTIFIED_ORDER) return [];
  const range = method === 'support' ? options.interval! : wholeAxis(problem.plant);
  const samples = sampleFrequencies(problem.loop(), range, frequency, random);
  if (samples.length === 0) return [];

  const others = counted(samples.length, 'other frequency', 'other frequencies');
  const advice =
    method === 'level-set'
      ? 'The model is ill-conditioned.'
      : 'The search ended at a local minimum. Use the method level-set.';
  const meaning = `The share by which a destabilising Δ at one of ${others} is smaller than the radius.`;
  const share = shareBelowRadius(problem, samples, radius);
  return [checkAtMost('No smaller perturbation', share, RADIUS_AGREEMENT, meaning, advice)];
}

export function checkRadius(
  problem: RadiusProblem,
  fields: RadiusFields,
  options: RadiusOptions,
  random: Random,
): Check[] {
  return [...checkPerturbation(problem, fields), ...checkLeast(problem, fields, options, random)];
}
