import { formatComplex, formatFrequency, formatNumber } from '../../../base/format';
import type { Complex } from '../../../linalg/types';
import { dampingRatio, naturalFrequency } from './poles';

/** For a sentence: "the mode at 20 rad/s (3.183 Hz) with 2 % damping", or "the pole at -3". */
export function describePole(pole: Complex, dt?: number): string {
  if (pole.im === 0) return `the pole at ${dt ? 'z = ' : ''}${formatComplex(pole)}`;
  const damping = 100 * dampingRatio(pole, dt);
  return `the mode at ${formatFrequency(naturalFrequency(pole, dt))} with ${formatNumber(Math.abs(damping) < 1e-9 ? 0 : damping, 3)} % damping`;
}
