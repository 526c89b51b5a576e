import { transpose } from '../../../linalg/matrix';
import { correlationLeft } from '../../../methods/synthesis/optimal-gain/filter';
import type { OptimalGainProblem } from '../../../methods/synthesis/optimal-gain/problem';
import { verifyOptimalGain } from '../../../methods/synthesis/optimal-gain/verify';
import { checkAtMost, type Check } from '../../analysis';
import { checkOptimalGain, GAIN_AGREEMENT } from '../shared/optimal-gain-checks';
import type { KalmanFields } from './results';

export function checkFilter({ L, P, poles, updateGain }: KalmanFields, problem: OptimalGainProblem): Check[] {
  const errors = verifyOptimalGain(problem, { K: transpose(L), P, poles });
  const checks = checkOptimalGain(errors, 'L');
  if (!updateGain) return checks;
  const updateCheck = checkAtMost(
    'Update gain',
    errors.cost ? correlationLeft(problem, updateGain, errors.cost) : Infinity,
    GAIN_AGREEMENT,
    "The update leaves this share of the correlation between the estimate's error and the innovation; " +
      'the best leaves none.',
  );
  return [...checks, updateCheck];
}
