/**
 * The checks of the gains: by determinants of each closed loop, and by Schubert's count of the
 * solutions.
 */
import { counted } from '../../../base/format';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { POLE_TOLERANCE } from '../../../methods/placement/poles';
import { characteristicMiss } from '../../../methods/synthesis/output-feedback/closed-loop';
import { gainCount } from '../../../methods/synthesis/output-feedback/minors';
import { outputFeedbackPlant } from '../../../methods/synthesis/output-feedback/place';
import { checkAtMost, type Check } from '../../analysis';
import type { OutputFeedbackRequest } from './options';
import type { OutputFeedbackFields } from './results';

/** Complex gains only have to be counted, so they are not refined and may miss by this much. */
const ROUGHLY_REACHED = 1e-3;
/** Gains whose entries agree to this share are one. */
const SAME_GAIN = 1e-9;

function areSame(first: ComplexMatrix, second: ComplexMatrix): boolean {
  return first.re.every((re, k) => {
    const im = first.im[k];
    return Math.hypot(re - second.re[k], im - second.im[k]) <= SAME_GAIN * Math.hypot(re, im);
  });
}

function checkCount(fields: OutputFeedbackFields, expected: number, missOf: (K: Dense) => number): Check {
  const { gains, complexGains, complexCount, unlistedCount } = fields;
  const listed = [...gains.map(complexMatrix.from), ...complexGains];
  const confirmed = listed.filter((K, k) => {
    const isRepeat = listed.slice(0, k).some((earlier) => areSame(K, earlier));
    // The real gains have a check of their own.
    const isReal = k < gains.length;
    return !isRepeat && (isReal || missOf(K) <= ROUGHLY_REACHED);
  });
  return checkAtMost(
    'Completeness',
    Math.abs(expected - confirmed.length - unlistedCount) + Math.abs(complexCount - listed.length),
    0,
    `The equations have ${counted(expected, 'solution')}, real, complex or infinite (Schubert's number). So many of them are not accounted for.`,
    'A real gain may be missing. Move a pole slightly, or try another seed.',
  );
}

export function check(fields: OutputFeedbackFields, { model, options }: OutputFeedbackRequest): Check[] {
  const system = outputFeedbackPlant(model);
  const missOf = characteristicMiss(system, options.poles);
  const count = checkCount(fields, gainCount(system.B.cols, system.C.rows), missOf);
  if (fields.gains.length === 0) return [count];
  const poles = checkAtMost(
    'Pole error',
    maximum(fields.gains.map(missOf)),
    POLE_TOLERANCE,
    "The largest relative miss of the wanted characteristic polynomial, from each closed loop's determinant near the poles.",
    'Prefer a smaller gain, or spread the poles.',
  );
  return [poles, count];
}
