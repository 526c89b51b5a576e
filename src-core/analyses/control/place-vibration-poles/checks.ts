/** The evidence for a design. No eigensolver takes part. */
import { counted, formatNumber } from '../../../base/format';
import { frobeniusNorm } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { POLE_TOLERANCE, relativeMiss } from '../../../methods/placement/poles';
import { determinantMiss } from '../../../methods/placement/vibration/determinant';
import { unitFreeMisses } from '../../../methods/placement/vibration/misses';
import type { SecondOrderModel } from '../../../models/second-order';
import { checkAtMost, type Check } from '../../analysis';
import { checkPoleError } from '../shared/placement/sentences';
import type { VibrationOptions } from './options';
import type { VibrationFields } from './results';

/** A gain above this share of its bound is held by it. */
const ON_BOUND = 0.99;
/** A tenth of the third digit. */
const AGREEMENT = 1e-4;
/** Figures that merely sum others up must agree with them to rounding. */
const ROUNDING = 1e-9;

/** Why the poles were missed, and what to do. */
export function remedyFor({ method, gainNorm, iterations }: VibrationFields, options: VibrationOptions): string {
  const { maxGain = Infinity, maxIterations } = options;
  if (gainNorm > ON_BOUND * maxGain) {
    return (
      `This is the best fit found with the gain bounded by ${formatNumber(maxGain)}. ` +
      'Raise the bound, or ask for less.'
    );
  }
  if (method === 'modal') return 'They are so sensitive that rounding moves them. Spread them, or move fewer.';
  const ending = iterations === maxIterations ? 'did not converge in' : 'stopped after';
  return `The fit ${ending} ${counted(iterations ?? 0, 'iteration')}. Try the method "modal".`;
}

/** How far the figures that sum the design up are from the lists and gains beside them. */
function summaryGap(fields: VibrationFields, wanted: readonly Complex[], isReached: boolean): number {
  const misses = [...wanted, ...fields.keptPoles].map((target, j) => relativeMiss(fields.poles[j], target));
  const gainNorm = Math.hypot(frobeniusNorm(fields.positionGain), frobeniusNorm(fields.velocityGain));
  return Math.max(
    Math.abs(fields.gainNorm - gainNorm) / (gainNorm || 1),
    Math.abs(fields.poleError - maximum([0, ...misses])),
    Math.abs(fields.spillOver - maximum([0, ...misses.slice(wanted.length)])),
    fields.reached === isReached ? 0 : 1,
  );
}

export function checkDesign(fields: VibrationFields, model: SecondOrderModel, options: VibrationOptions): Check[] {
  const { poles, keptPoles, gainNorm } = fields;
  const determinantCheck = checkAtMost(
    'Poles of the closed loop',
    determinantMiss(model, fields, options.poles),
    AGREEMENT,
    "How far the listed poles are from giving the closed loop's determinant, at points near those that were moved.",
    'Rounding has spoilt the poles or the gains. Move fewer poles, or reduce the model to its lower modes.',
  );
  if (poles.length !== options.poles.length + keptPoles.length) return [determinantCheck];

  const { error, spillOver } = unitFreeMisses(model, fields, options.poles);
  const checks = [checkPoleError(error, 'their size', remedyFor(fields, options))];
  if (keptPoles.length > 0) {
    const meaning = `The largest shift among the ${counted(keptPoles.length, 'kept pole')}, relative to their size.`;
    checks.push(checkAtMost('Spill-over', spillOver, POLE_TOLERANCE, meaning, 'Modes that were to stay have moved.'));
  }
  if (options.maxGain) {
    const meaning = 'Both gains together, against their bound.';
    checks.push(checkAtMost('Norm of the gain', gainNorm, options.maxGain, meaning));
  }
  const summaryCheck = checkAtMost(
    'Stated figures',
    summaryGap(fields, options.poles, error <= POLE_TOLERANCE),
    ROUNDING,
    'How far the norm of the gain, the pole error and the spill-over are from those of the listed gains and poles.',
  );
  return [...checks, determinantCheck, summaryCheck];
}
