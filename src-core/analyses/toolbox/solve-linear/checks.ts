/** The evidence for a solution of Ax = b. */
import { applyToVector } from '../../../linalg/operations';
import { addScaledInPlace, norm } from '../../../linalg/vector';
import { ringTimes } from '../../../methods/linear-systems/rings';
import {
  matrixOfModel,
  rightSideOf,
  ringOfModel,
  type LinearModel,
  type RightSideOption,
} from '../../../methods/linear-systems/system';
import { checkAtMost, type Check } from '../../analysis';
import { checkStated, mismatch } from '../../shared/stated-figures';
import type { SolutionFields } from './present';

/** What is asked of a direct solver: half the digits. */
const DIRECT_LIMIT = 1e-8;

/** |b - Ax| / |b|. */
export function relativeResidual(model: LinearModel, x: Float64Array, b: Float64Array): number {
  if (x.length !== b.length) return Infinity;
  const r = model.kind === 'periodic' ? ringTimes(ringOfModel(model), x) : applyToVector(matrixOfModel(model), x);
  addScaledInPlace(r, -1, b);
  return norm(r) / (norm(b) || 1);
}

export function checkSolution(
  fields: SolutionFields,
  model: LinearModel,
  options: RightSideOption & { tolerance: number },
): Check[] {
  const residual = relativeResidual(model, fields.x, rightSideOf(options, model));
  return [
    checkAtMost(
      'Residual',
      residual,
      Math.max(2 * options.tolerance, DIRECT_LIMIT),
      '|b - Ax| / |b|, computed afresh.',
      'The matrix is badly conditioned.',
    ),
    checkStated({ residual: mismatch([fields.residual], [residual]) }, 1e-6, 'x'),
  ];
}
