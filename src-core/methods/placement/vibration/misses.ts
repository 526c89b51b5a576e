/** How far a closed loop's poles are from their targets, in a measure that no unit of time changes. */
import * as complex from '../../../linalg/complex';
import { oneNormOf } from '../../../linalg/operations';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import type { VibrationDesign } from './settings';

/**
 * Rounding splits a rigid-body pair by about 1e-8 of the top frequency, so below this share a pole
 * is at rest.
 */
const AT_REST = 3e-7;
/** The size that such a pole is given, as a share of the top frequency, so that the split passes. */
const SIZE_AT_REST = 0.1;

/** About the highest natural frequency, from the norms of K and M. */
export function roughNaturalFrequency({ K, M }: SecondOrderModel): number {
  return Math.sqrt(oneNormOf(K) / (oneNormOf(M) || 1));
}

/**
 * The largest miss of any pole, and of a kept one. `poles` are in the order of `wanted` and then of
 * `keptPoles`. Each miss counts against its target's modulus, or against the slowest wanted pole's
 * if that is larger.
 */
export function unitFreeMisses(
  model: SecondOrderModel,
  { poles, keptPoles }: Pick<VibrationDesign, 'poles' | 'keptPoles'>,
  wanted: readonly Complex[],
): { error: number; spillOver: number } {
  const top = roughNaturalFrequency(model);
  const speeds = wanted.map(complex.abs).filter((speed) => speed > 0);
  const slowest = speeds.length > 0 ? minimum(speeds) : top || 1;
  const misses = [...wanted, ...keptPoles].map((target, j) => {
    const speed = complex.abs(target);
    const isKeptAtRest = j >= wanted.length && speed <= AT_REST * top;
    const size = Math.max(speed, slowest, isKeptAtRest ? SIZE_AT_REST * top : 0);
    return complex.distance(poles[j], target) / size;
  });
  return { error: maximum([0, ...misses]), spillOver: maximum([0, ...misses.slice(wanted.length)]) };
}
