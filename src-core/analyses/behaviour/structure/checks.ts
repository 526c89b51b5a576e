import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { responseOf } from '../../../methods/dynamics/frequency/response-gap';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import type { HiddenModes } from '../../../methods/dynamics/realization/controllability';
import { determinantSamples, gapFromModel, sameResponseLimit } from '../../../methods/dynamics/realization/structure';
import {
  hiddenModeError,
  rootErrorByDeterminant,
  rootErrorByRank,
} from '../../../methods/dynamics/realization/structure-errors';
import { checkAtMost, type Check } from '../../analysis';
import type { StructureFields } from './results';

const ROOT_ADVICE = 'Some zeros are missing or inaccurate.';

function checkRoots(fields: StructureFields, model: FirstOrderModel, limit: number): Check {
  if (determinantSamples(model).length > 0) {
    const meaning =
      'The gain, zeros and poles reproduce the response, or its determinant, to this share: ' +
      'beyond the fastest pole, or up to the Nyquist frequency.';
    return checkAtMost('Poles and zeros', rootErrorByDeterminant(fields, model), limit, meaning, ROOT_ADVICE);
  }
  const meaning =
    "The poles reproduce the minimal model's characteristic polynomial, " +
    'and the system matrix loses rank at each zero, to this share.';
  return checkAtMost('Poles and zeros', rootErrorByRank(fields, model), limit, meaning, ROOT_ADVICE);
}

export function checkStructure(fields: StructureFields, model: FirstOrderModel, tolerance: number): Check[] {
  const limit = sameResponseLimit(tolerance);
  const checks = [
    checkAtMost(
      'Same response',
      fields.minimal.dt === model.dt ? gapFromModel(model, responseOf(fields.minimal)) : Infinity,
      limit,
      "The minimal model's response differs from the model's by this share, across the band of its poles.",
      'Lower the tolerance, or rescale the model.',
    ),
    checkRoots(fields, model, 100 * limit),
  ];
  if (model.kind === 'transfer-function') return checks;
  const hidden = checkAtMost(
    'Hidden modes',
    hiddenModeError(fields as HiddenModes, fields.poles.length, balancedForm(model)),
    limit,
    'How far [sI - A, B], or its dual, is from losing rank at each hidden pole; ' +
      'and the orders and indices must add up.',
  );
  return [...checks, hidden];
}
