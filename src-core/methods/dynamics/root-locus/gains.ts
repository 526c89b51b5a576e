/** The gains at which the branches are recorded: the given ones, or enough to draw each to its end. */
import type { Context } from '../../../base/context';
import { refuse, refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { requireDenseEntries } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import type { System } from '../../../models/system';
import { pairByDistance } from '../../../numerics/assignment';
import { requireGridLength } from '../../../values/list-lengths';
import { isWellPosed } from '../loop/closed-loop';
import { Follower, LARGEST_MOVE, largestMove, reach, type Scales, type Station } from './continuation';

const MAX_GAINS = 5000;
const MAX_ITERATIONS = 4 * MAX_GAINS;

export function requireWellPosed(system: System, gain: number, option: string): void {
  if (!isWellPosed(system, gain))
    refuseOption(
      option,
      `At the gain ${gain} the feedthrough closes an algebraic loop that has no solution (1 + kD = 0).`,
    );
}

export function validateGains(system: System, gains: Float64Array): void {
  requireGridLength('gains', gains);
  if (gains.some((gain, k) => gain < (gains[k - 1] ?? 0)))
    refuseOption('gains', 'The gains must rise, from 0 or above.');
  requireDenseEntries('The root locus', gains.length, 10 * system.A.rows);
  gains.forEach((gain) => requireWellPosed(system, gain, 'gains'));
}

/** The gain 0 of an improper loop: each branch of `first` starts on an open-loop pole, or else at infinity. */
function openLoopStation(first: Station, openLoop: Complex[]): Station {
  const poles = first.poles.map(() => complex.of(Infinity));
  pairByDistance(openLoop, first.poles).forEach((branch, k) => (poles[branch] = openLoop[k]));
  return { gain: 0, poles };
}

export function atGivenGains(
  follower: Follower,
  openLoop: Complex[],
  gains: Float64Array,
  progress: Context['progress'],
): Station[] {
  return Array.from(gains, (gain, k) => {
    if (gain < follower.current.gain) return openLoopStation(follower.current, openLoop);
    for (let steps = 0; follower.current.gain < gain; steps++) {
      if (steps === MAX_ITERATIONS)
        refuse(
          'not-converged',
          `The branches could not be followed beyond the gain ${formatNumber(follower.current.gain)}.`,
          'options.gains',
        );
      follower.advance(gain);
    }
    progress(k / gains.length);
    return follower.current;
  });
}

/** A branch is near each zero, and the others are well on their way out. */
export function hasArrived({ poles }: Station, zeros: Complex[], scales: Scales): boolean {
  const partners = pairByDistance(zeros, poles);
  return (
    zeros.every((zero, k) => complex.distance(zero, poles[partners[k]]) <= LARGEST_MOVE * reach(zero, scales)) &&
    poles.every((pole, k) => partners.includes(k) || complex.distance(pole, scales.centre) >= 2.05 * scales.farthest)
  );
}

export function atAutomaticGains(
  follower: Follower,
  isDone: (station: Station) => boolean,
  scales: Scales,
  progress: Context['progress'],
): Station[] {
  const stations = [follower.current];
  for (
    let last = follower.current, steps = 0;
    !isDone(last) && stations.length < MAX_GAINS - 1 && last.gain < 1e300 && steps < MAX_ITERATIONS;
    steps++
  ) {
    const next = follower.advance(Infinity);
    // The small steps that only settled a pairing stay hidden.
    if (
      last !== stations[stations.length - 1] &&
      largestMove(stations[stations.length - 1], next, scales) > LARGEST_MOVE
    )
      stations.push(last);
    last = next;
    progress(steps / (steps + 300), `Gain ${formatNumber(last.gain)}`);
  }
  return follower.current === stations[0] ? stations : [...stations, follower.current];
}
