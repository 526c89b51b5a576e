import type { Random } from '../../../base/random';
import { verifySchedule } from '../../../methods/synthesis/finite-horizon/verify';
import type { Check } from '../../analysis';
import { checkHorizon, missingTimes } from '../shared/finite-horizon/checks';
import type { ScheduleStudy } from './options';
import type { ScheduleFields } from './results';

export function checkSchedule(fields: ScheduleFields, study: ScheduleStudy, random: Random): Check[] {
  const { times, P, K, x, u } = fields;
  const motionLengths = x && u ? [x.rows, u.rows] : [];
  const missing = missingTimes(study.times, times, [P.length, K.length, ...motionLengths]);
  if (missing) return [missing];
  return checkHorizon(verifySchedule(study.scaled, fields, study), fields, study.scaled, random);
}
