/** How far a closed loop's poles are from their targets, in a measure that no unit of time changes. */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';

/** Rounding splits a rigid-body pair by about 1e-8 of the highest frequency, so a pole below this share of it is at rest. */
const AT_REST = 3e-7;
/** The size that such a pole is given, as a share of the highest frequency, so that the split passes. */
const SIZE_AT_REST = 0.1;

/**
 * `poles` are in the order of `wanted` and then of `keptPoles`. Each miss counts against its target's modulus, or
 * against the slowest wanted pole's if that is larger. `radius` is about the highest natural frequency.
 */
export function missesOf(
  { poles, keptPoles }: { poles: readonly Complex[]; keptPoles: readonly Complex[] },
  wanted: readonly Complex[],
  radius: number,
): { error: number; spillOver: number } {
  const speeds = wanted.map(complex.abs).filter((speed) => speed > 0);
  const slowest = speeds.length > 0 ? minimum(speeds) : radius || 1;
  const misses = [...wanted, ...keptPoles].map((target, j) => {
    const speed = complex.abs(target);
    const isAtRest = j >= wanted.length && speed <= AT_REST * radius;
    return complex.distance(poles[j], target) / Math.max(speed, slowest, isAtRest ? SIZE_AT_REST * radius : 0);
  });
  return { error: maximum([0, ...misses]), spillOver: maximum([0, ...misses.slice(wanted.length)]) };
}
