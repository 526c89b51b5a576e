/**
 * The bilinear map s = c (z - 1)/(z + 1) between continuous and discrete time. Both ways keep the
 * Gramians. O(n³).
 */
import { inverse } from '../../../linalg/lu';
import { add, scale, shift } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { System } from '../../../models/system';

/** With c = 1. A continuous system comes back as it is. The point z = -1 must not be a pole. */
export function toContinuous(system: System): System {
  if (!system.dt) return system;
  const { A, B, C, D } = system;
  const F = inverse(shift(A, 1));
  const FB = multiply(F, B);
  return {
    A: multiply(F, shift(A, -1)),
    B: scale(FB, Math.SQRT2),
    C: scale(multiply(C, F), Math.SQRT2),
    D: add(D, multiply(C, FB), -1),
  };
}

/** The point s = c must not be a pole. */
export function toSampled({ A, B, C, D }: System, dt: number, c: number): System {
  const F = inverse(shift(scale(A, -1), c));
  const FB = multiply(F, B);
  const weight = Math.sqrt(2 * c);
  return {
    A: multiply(F, shift(A, c)),
    B: scale(FB, weight),
    C: scale(multiply(C, F), weight),
    D: add(D, multiply(C, FB)),
    dt,
  };
}

/** The frequency of the sampled system that `toContinuous` sends to `frequency`. */
export function unwarp(frequency: number, dt?: number): number {
  return dt ? (2 * Math.atan(frequency)) / dt : frequency;
}
