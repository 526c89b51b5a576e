import { formatFrequency } from '../../../base/format';
import { indexOfMaximum, maximum } from '../../../linalg/vector';
import { errorsBySeparateSolve } from '../../../methods/dynamics/frequency/separate-solve';
import type { RationalPlant } from '../../../methods/dynamics/plant/rational-plant';
import { checkAtMost, type Check } from '../../analysis';
import type { FrequencyResponseOptions } from './options';
import type { ResponseFields } from './results';

/**
 * The relative error allowed to any method. An interpolation with a looser tolerance may miss by
 * ten times that.
 */
const LIMIT = 1e-5;

export function checkResponse(
  plant: RationalPlant,
  fields: ResponseFields,
  { tolerance }: FrequencyResponseOptions,
): Check {
  const tests = errorsBySeparateSolve(plant, fields);
  const errors = tests.map(({ error }) => error);
  const worst = tests[indexOfMaximum(errors)];
  const advice =
    fields.method === 'direct'
      ? 'The model is ill-conditioned there.'
      : 'The method "direct" keeps more digits where the response is tiny.';
  return checkAtMost(
    'Agreement with a separate solve',
    maximum(errors),
    Math.max(LIMIT, fields.method === 'interpolation' ? 10 * tolerance : 0),
    `The largest relative difference of the response and its phase at ${tests.length} frequencies, ` +
      'solved again from the model.',
    `It is worst at ${formatFrequency(worst?.frequency)}. ${advice}`,
  );
}
