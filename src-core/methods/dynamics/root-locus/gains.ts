/** The gains at which the branches are recorded: the given ones, or enough to draw each to its end. */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { pairByDistance } from '../../../numerics/assignment';
import {
  largestMove,
  localScale,
  MAX_MOVE,
  type BranchFollower,
  type LocusPoint,
  type LocusScales,
} from './continuation';

/** More would not show in a figure. */
const MAX_GAINS = 5000;
/** Steps, hidden ones included: in all for automatic gains, and between two given ones. */
const MAX_STEPS = 4 * MAX_GAINS;
/** A branch this many times as far out as the farthest root is on its asymptote. */
const WELL_ON_ITS_WAY = 2.05;

/** The gain 0 of an improper loop: each branch of `first` starts on an open-loop pole, or else at infinity. */
function atZeroGain(first: LocusPoint, openLoopPoles: Complex[]): LocusPoint {
  const poles = first.poles.map(() => complex.of(Infinity));
  for (const [k, branch] of pairByDistance(openLoopPoles, first.poles).entries()) poles[branch] = openLoopPoles[k];
  return { gain: 0, poles };
}

/** The `gains` must rise. Refuses if the steps run out between two of them. */
export function atGivenGains(
  follower: BranchFollower,
  openLoopPoles: Complex[],
  gains: Float64Array,
  progress: Context['progress'],
): LocusPoint[] {
  return Array.from(gains, (gain, k) => {
    if (gain < follower.current.gain) return atZeroGain(follower.current, openLoopPoles);
    for (let steps = 0; follower.current.gain < gain; steps++) {
      if (steps === MAX_STEPS) {
        const reached = formatNumber(follower.current.gain);
        refuse('not-converged', `The branches could not be followed beyond the gain ${reached}.`, 'options.gains');
      }
      follower.advance(gain);
    }
    progress(k / gains.length);
    return follower.current;
  });
}

/** A branch is near each zero, and the others are well on their way out. */
export function hasArrived({ poles }: LocusPoint, zeros: Complex[], scales: LocusScales): boolean {
  const partners = pairByDistance(zeros, poles);
  const isReached = (zero: Complex, k: number): boolean =>
    complex.distance(zero, poles[partners[k]]) <= MAX_MOVE * localScale(zero, scales);
  const isFarOut = (pole: Complex): boolean =>
    complex.distance(pole, scales.centre) >= WELL_ON_ITS_WAY * scales.farthest;
  return zeros.every(isReached) && poles.every((pole, k) => partners.includes(k) || isFarOut(pole));
}

/** Goes on until `isDone`, or until the gains, the steps or the range of numbers run out. */
export function atAutomaticGains(
  follower: BranchFollower,
  isDone: (point: LocusPoint) => boolean,
  progress: Context['progress'],
): LocusPoint[] {
  const recorded = [follower.current];
  for (let steps = 0; steps < MAX_STEPS && recorded.length < MAX_GAINS - 1; steps++) {
    const last = follower.current;
    if (isDone(last) || !(last.gain < 1e300)) break;
    const next = follower.advance(Infinity);
    // The small steps that only settled a pairing stay hidden.
    const lastRecorded = recorded[recorded.length - 1];
    if (last !== lastRecorded && largestMove(lastRecorded, next, follower.scales) > MAX_MOVE) recorded.push(last);
    progress(steps / (steps + 300), `Gain ${formatNumber(next.gain)}`);
  }
  return follower.current === recorded[0] ? recorded : [...recorded, follower.current];
}
