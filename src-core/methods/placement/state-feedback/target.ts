/** The poles that the closed loop should have, and how far others are from them in any unit of time. */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { cheapestAssignment } from '../../../numerics/assignment';

export interface PoleTarget {
  /** The wanted poles, and then the kept ones. */
  poles: Complex[];
  /** Each one's distance from s = 0 or z = 1; for a slower one, that of the slowest pole asked for. */
  sizes: number[];
  sampled: boolean;
}

export function poleTarget(wanted: readonly Complex[], kept: readonly Complex[], sampled: boolean): PoleTarget {
  const origin = complex.of(sampled ? 1 : 0);
  const speed = (pole: Complex): number => complex.distance(pole, origin);
  const speeds = wanted.map(speed).filter((value) => value > 0);
  const slowest = speeds.length > 0 ? minimum(speeds) : 1;
  const poles = [...wanted, ...kept];
  return { poles, sizes: poles.map((pole) => Math.max(speed(pole), slowest)), sampled };
}

/** For each pole of the target, the place of its own among `values`. */
export function matchToTarget(values: readonly Complex[], { poles, sizes }: PoleTarget): number[] {
  const cost = (j: number, k: number): number => complex.distance(values[k], poles[j]) / sizes[j];
  return Array.from(cheapestAssignment(poles.length, values.length, cost));
}

/** The largest miss of poles in the target's order, each relative to its size. */
export function scaledMiss(got: readonly Complex[], { poles, sizes }: PoleTarget): number {
  if (got.length !== poles.length) return Infinity;
  return maximum(poles.map((pole, j) => complex.distance(got[j], pole) / sizes[j]));
}
