/** What both placements say of their closed loop. */
import { counted, formatNumber } from '../../../../base/format';
import type { Complex } from '../../../../linalg/types';
import { describePole } from '../../../../methods/dynamics/roots/describe-pole';
import { fastestGrowingPole } from '../../../../methods/placement/closed-loop';
import { POLE_TOLERANCE } from '../../../../methods/placement/poles';
import { checkAtMost, type Check } from '../../../analysis';

/** "2 poles placed and 46 kept by a gain of norm 3.1", or that they were missed. */
export function outcomeText(placed: number, kept: number, error: number, gainNorm: number): string {
  const gain = `a gain of norm ${formatNumber(gainNorm)}`;
  if (error > POLE_TOLERANCE) return `${missText(error)}, with ${gain}`;
  const keptText = kept > 0 ? ` and ${kept} kept` : '';
  return `${counted(placed, 'pole')} placed${keptText} by ${gain}`;
}

export function missText(error: number): string {
  return `The closed loop misses the wanted poles by up to ${formatNumber(error, 2)}`;
}

/** A sentence that names the fastest growing pole, with a space before it; empty if none grows. */
export function instabilityText(poles: readonly Complex[], dt?: number): string {
  const worst = fastestGrowingPole(poles, dt);
  return worst ? ` The closed loop is unstable, through ${describePole(worst, dt)}.` : '';
}

/** A sentence with a space before it; empty for one signal, whose gain is unique. */
export function notUniqueText(count: number, signals: 'inputs' | 'outputs'): string {
  return count > 1 ? ` With several ${signals} the gain is not unique: other gains give the same poles.` : '';
}

/** `size` says what the error is relative to. */
export function checkPoleError(error: number, size: string, advice: string): Check {
  const meaning =
    `The poles, computed afresh from the closed loop, are within ${formatNumber(error, 2)} ` +
    `of those wanted, relative to ${size}.`;
  return checkAtMost('Pole error', error, POLE_TOLERANCE, meaning, advice);
}
