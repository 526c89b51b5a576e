import { formatNumber } from '../../../../base/format';
import * as complex from '../../../../linalg/complex';
import type { Complex } from '../../../../linalg/types';
import { indexOfMaximum } from '../../../../linalg/vector';
import { describePole } from '../../../../methods/dynamics/roots/describe-pole';
import { instability } from '../../../../methods/dynamics/roots/poles';
import { POLE_TOLERANCE } from '../../../../methods/placement/poles';
import { checkAtMost, type Check } from '../../../analysis';

export function checkPoleError(error: number, advice: string): Check {
  const meaning = `The poles, computed afresh from the closed loop, are within ${formatNumber(error, 2)} of those wanted, relative to their size or to 1.`;
  return checkAtMost('Pole error', error, POLE_TOLERANCE, meaning, advice);
}

/** A sentence that names the fastest growing pole, with a space before it; empty if none grows beyond a pole's error. */
export function instabilityText(poles: readonly Complex[], dt?: number): string {
  const growing = poles.filter((pole) => instability(pole, dt) > POLE_TOLERANCE * Math.max(1, complex.abs(pole)));
  if (growing.length === 0) return '';
  const worst = growing[indexOfMaximum(growing.map((pole) => instability(pole, dt)))];
  return ` The closed loop is unstable, through ${describePole(worst, dt)}.`;
}
