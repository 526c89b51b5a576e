/** The evidence for a solution of Ax = b. */
import { relativeResidual, rightSideOf, type LinearSystemModel } from '../../../methods/linear-systems/system';
import { checkAtMost, type Check } from '../../analysis';
import { checkStated, mismatch } from '../../shared/stated-figures';
import type { LinearOptions } from './options';
import type { LinearFields } from './results';

/** What is asked of a direct solver: half the digits. */
const MAX_DIRECT_RESIDUAL = 1e-8;
/** The stated residual is computed in the same way, so any real difference is a fault. */
const MAX_MISMATCH = 1e-6;

export function checkSolution(fields: LinearFields, model: LinearSystemModel, options: LinearOptions): Check[] {
  const residual = relativeResidual(model, fields.x, rightSideOf(options, model));
  return [
    checkAtMost(
      'Residual',
      residual,
      Math.max(2 * options.tolerance, MAX_DIRECT_RESIDUAL),
      '|b - Ax| / |b|, computed afresh.',
      'The matrix is badly conditioned.',
    ),
    checkStated({ residual: mismatch([fields.residual], [residual]) }, MAX_MISMATCH, 'x'),
  ];
}
