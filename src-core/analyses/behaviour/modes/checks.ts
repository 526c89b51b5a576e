import { formatFrequency } from '../../../base/format';
import { LARGE_ORDER } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { shift } from '../../../linalg/matrix';
import { apply } from '../../../linalg/operations';
import { transposeTimes } from '../../../linalg/product';
import type { Complex } from '../../../linalg/types';
import { maxAbs, maximum } from '../../../linalg/vector';
import { sampleTimeOf, type DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { modeBackwardError } from '../../../methods/dynamics/modes/backward-error';
import { determinantSpread, poleUncertainties } from '../../../methods/dynamics/modes/completeness';
import { matrixOrder } from '../../../methods/dynamics/modes/dense';
import { countBelow, type Census } from '../../../methods/dynamics/modes/mode-set';
import { continuousPole, distanceFromDc } from '../../../methods/dynamics/roots/poles';
import { checkAtMost, type Check } from '../../analysis';
import type { ModesFields } from './results';

/**
 * Each frequency ω and damping ratio ζ must give its pole back, as s = ω(-ζ + i√(1 - ζ²)); and
 * ω = 0 a rigid-body mode.
 */
function tableError({ poles, naturalFrequencies, dampingRatios, rigidBodyModes }: ModesFields, dt?: number): number {
  const errors = poles.map((pole, k) => {
    const frequency = naturalFrequencies[k];
    const s = continuousPole(pole, dt);
    if (pole.im < 0) return 1;
    if (frequency === 0 || frequency === Infinity) return Number(complex.abs(s) !== frequency);
    return Math.max(Math.abs(s.re / frequency + dampingRatios[k]), Math.abs(complex.abs(s) / frequency - 1));
  });
  const atRest = naturalFrequencies.filter((frequency) => frequency === 0).length;
  return maximum([Math.abs((rigidBodyModes ?? atRest) - atRest), ...errors]);
}

function checkBackwardError(model: DynamicModel, fields: ModesFields): Check {
  const { poles, shapes, normalization } = fields;
  const lengths = normalization === 'length' ? complexMatrix.columnNorms(complexMatrix.from(shapes!)) : [];
  const lengthErrors = Array.from(lengths, (length) => Math.abs(length - 1));
  const misstatement = maximum([tableError(fields, sampleTimeOf(model)), ...lengthErrors]);
  return checkAtMost(
    'Backward error',
    Math.max(modeBackwardError(model, poles, shapes), misstatement),
    1e-8,
    'Each mode, with its stated frequency and damping, ' +
      'is exact for a model that differs from yours by at most this share.',
    'The model may mix very different scales; check its units.',
  );
}

/** Mass-normalised, and without a buckled mode, which is listed twice. */
function areNormalModes({ normalization, poles }: ModesFields): boolean {
  return normalization === 'mass' && poles.every(({ re }) => re === 0);
}

function checkOrthogonality(model: DynamicModel, fields: ModesFields): Check[] {
  if (model.kind !== 'second-order' || !areNormalModes(fields)) return [];
  const X = complexMatrix.realPart(fields.shapes!);
  const departure = maxAbs(shift(transposeTimes(X, apply(model.M, X)), -1).data);
  const meaning = "The largest entry of Φ'MΦ - I: the shapes are distinct and mass-normalised.";
  return [checkAtMost('Mass orthogonality', departure, 1e-6, meaning)];
}

function checkCensus({ squaredFrequency, count }: Census, poles: Complex[]): Check {
  const found = countBelow(poles, squaredFrequency);
  const level =
    squaredFrequency > 0
      ? `below ${formatFrequency(Math.sqrt(squaredFrequency))}, just under the last one`
      : 'below the last one';
  return checkAtMost(
    'Missed modes',
    Math.abs(count - found),
    0,
    `The negative pivots of K - ω²M count ${count} modes ${level}, and ${found} were found there.`,
    'The list may be incomplete: ask for more modes, or use the method dense.',
  );
}

/** None for a few modes of a model that is not undamped and symmetric, for which no count exists. */
function checkCompleteness(model: DynamicModel, fields: ModesFields, count: number = Infinity): Check[] {
  const { poles, census, rigidBodyModes = 0 } = fields;
  if (census) return [checkCensus(census, poles)];
  // As many mass-orthogonal shapes as coordinates leave room for no other.
  const isBasis = areNormalModes(fields) && poles.length === matrixOrder(model);
  if (poles.length >= count || isBasis || matrixOrder(model) > LARGE_ORDER) return [];
  const check = checkAtMost(
    'Missed modes',
    determinantSpread(model, poles, rigidBodyModes),
    1e-2,
    "The model's determinant, divided by the product over the listed poles, varies by this share across their band. " +
      'A missing mode would show as about 1.',
    'A mode is missing or inaccurate; check the units of the model.',
  );
  return [check];
}

const ABOUT_REPEATED_POLES =
  ' A repeated pole counts by its centre. ' +
  'The least error in the model splits it far more, so poles within that split are shown as one.';

function checkSensitivity(model: DynamicModel, { poles, method }: ModesFields): Check[] {
  const dt = sampleTimeOf(model);
  const moving = poles.filter((pole) => distanceFromDc(pole, dt) > 0);
  const moves = method === 'dense' ? poleUncertainties(model, moving) : undefined;
  if (!moves) return [];
  const shares = moves.map((move, k) => move / distanceFromDc(moving[k], dt));
  const hasRepeated = moving.some((pole, k) => k > 0 && complex.distance(pole, moving[k - 1]) === 0);
  const meaning = "Rounding in the last digit of the model's numbers moves a pole by this share.";
  const check = checkAtMost(
    'Sensitivity',
    maximum([0, ...shares]),
    1e-3,
    hasRepeated ? meaning + ABOUT_REPEATED_POLES : meaning,
    'The poles are nearly repeated or otherwise sensitive, so their frequencies and damping have few correct digits.',
  );
  return [check];
}

export function checkModes(fields: ModesFields, model: DynamicModel, count?: number): Check[] {
  return [
    checkBackwardError(model, fields),
    ...checkOrthogonality(model, fields),
    ...checkCompleteness(model, fields, count),
    ...checkSensitivity(model, fields),
  ];
}
