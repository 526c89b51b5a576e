import type { Random } from '../../../base/random';
import { verifyCovariances } from '../../../methods/synthesis/finite-horizon/verify';
import type { Check } from '../../analysis';
import { checkHorizon, missingTimes } from '../shared/finite-horizon/checks';
import type { CovarianceStudy } from './options';
import type { CovarianceFields } from './results';

export function checkCovariances(
  fields: CovarianceFields,
  { times, scaled }: CovarianceStudy,
  random: Random,
): Check[] {
  const missing = missingTimes(times, fields.times, [fields.P.length, fields.L.length]);
  if (missing) return [missing];
  return checkHorizon(verifyCovariances(scaled, fields, times), fields, scaled, random);
}
