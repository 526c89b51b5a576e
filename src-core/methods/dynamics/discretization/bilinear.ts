/** The bilinear map s = c (z - 1)/(z + 1) between continuous and discrete time. Both ways keep the Gramians. O(n³). */
import { inverse } from '../../../linalg/lu';
import { add, scale, shift } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import type { System } from '../../../models/system';

function mapped({ B, C, D }: System, F: Matrix, A: Matrix, root: number, sign: number): System {
  const FB = multiply(F, B);
  return { A, B: scale(FB, root), C: scale(multiply(C, F), root), D: add(D, multiply(C, FB), sign) };
}

/** With c = 1. A continuous system comes back as it is. The point z = -1 must not be a pole. */
export function toContinuous(system: System): System {
  if (!system.dt) return system;
  const F = inverse(shift(system.A, 1));
  return mapped(system, F, multiply(F, shift(system.A, -1)), Math.SQRT2, -1);
}

/** The point s = c must not be a pole. */
export function toSampled(system: System, dt: number, c: number = 1): System {
  const F = inverse(shift(scale(system.A, -1), c));
  return { ...mapped(system, F, multiply(F, shift(system.A, c)), Math.sqrt(2 * c), 1), dt };
}

/** The frequency of the sampled system that `toContinuous` sends to `frequency`. */
export function unwarp(frequency: number, dt?: number): number {
  return dt ? (2 * Math.atan(frequency)) / dt : frequency;
}
