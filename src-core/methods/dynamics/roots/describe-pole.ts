/** Poles in the words of a warning or a refusal. */
import { formatComplex, formatFrequency, formatNumber } from '../../../base/format';
import type { Complex } from '../../../linalg/types';
import { dampingRatio, naturalFrequency } from './poles';

/** A damping below this, in per cent, is rounding and is written as 0. */
const NEGLIGIBLE_PERCENT = 1e-9;

/** For a sentence: "the mode at 20 rad/s (3.183 Hz) with 2 % damping", or "the pole at -3". */
export function describePole(pole: Complex, dt?: number): string {
  if (pole.im === 0) return `the pole at ${dt ? 'z = ' : ''}${formatComplex(pole)}`;
  const percent = 100 * dampingRatio(pole, dt);
  const damping = formatNumber(Math.abs(percent) < NEGLIGIBLE_PERCENT ? 0 : percent, 3);
  return `the mode at ${formatFrequency(naturalFrequency(pole, dt))} with ${damping} % damping`;
}
