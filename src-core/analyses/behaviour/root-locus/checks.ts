import type { OpenLoop } from '../../../methods/dynamics/loop/open-loop';
import {
  branchError,
  countStabilityConflicts,
  crossingError,
  TESTED_GAINS,
} from '../../../methods/dynamics/root-locus/locus-errors';
import { checkAtMost, type Check } from '../../analysis';
import type { LocusFields } from './results';

export function checkLocus(fields: LocusFields, loop: OpenLoop): Check[] {
  return [
    checkAtMost(
      'Crossings',
      crossingError(fields, loop),
      1e-6,
      'How far 1 + kL is from 0 at the crossings. ' +
        'It is 1 or more if a separate search finds a crossing that is not listed.',
    ),
    checkAtMost(
      'Branches',
      branchError(fields, loop),
      1e-5,
      `The zeros, and the branches at up to ${TESTED_GAINS} gains, ` +
        "reproduce L and 1 + kL to this share across the model's band.",
      'The model is badly scaled, or its order too high for its roots to be found well.',
    ),
    checkAtMost(
      'Stable gains',
      countStabilityConflicts(fields, loop),
      0,
      'Recorded gains at which the branches contradict the stable intervals, which are found another way.',
    ),
  ];
}
