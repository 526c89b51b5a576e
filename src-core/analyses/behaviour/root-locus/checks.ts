import * as complex from '../../../linalg/complex';
import { EPSILON, type Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { ROUNDING_ALLOWANCE } from '../../../methods/dynamics/frequency/bounded';
import { contradictsStability, isWellPosed } from '../../../methods/dynamics/loop/closed-loop';
import { PHASE_SIDE } from '../../../methods/dynamics/loop/crossovers';
import type { Loop } from '../../../methods/dynamics/loop/open-loop';
import { countMissed } from '../../../methods/dynamics/loop/missed-crossovers';
import { logValueAt } from '../../../methods/dynamics/roots/factored';
import { pointAt } from '../../../methods/dynamics/roots/poles';
import { hasDigits, misfitOf, zeroProbes, type Sample } from '../../../methods/dynamics/roots/system-zeros';
import { checkAtMost, type Check } from '../../analysis';
import { missAt } from '../margins/checks';
import type { LocusFields } from './analysis';

/** The recorded gains at which the branches are tested, spread evenly. */
const TESTED_GAINS = 12;

/** Samples of offset + kL, from the model itself. */
function samplesOf(loop: Loop): (offset: number, gain: number) => Sample[] {
  const values = zeroProbes(loop.factored().poles, loop.dt).flatMap((s) => {
    const L = loop.at(s);
    return L ? [{ s, ...L }] : [];
  });
  return (offset, gain) =>
    values
      .map(({ s, value, error }) => {
        const total = complex.add(complex.of(offset), complex.scale(value, gain));
        return { s, log: complex.log(total), error: (gain * error + EPSILON * offset) / complex.abs(total) };
      })
      .filter(hasDigits);
}

/** 1 + kL is a constant times Π(s - branch)/Π(s - pole), and L one times Π(s - zero)/Π(s - pole). */
function branchError({ gains, branches, zeros }: LocusFields, loop: Loop): number {
  const { poles } = loop.factored();
  const samples = samplesOf(loop);
  const misfit = (roots: Complex[], wanted: Sample[]): number => {
    const form = { zeros: roots.filter(({ re }) => re !== Infinity), poles, logGain: complex.of(0) };
    const least = minimum(wanted.map(({ error }) => error));
    const best = wanted.find(({ error }) => error === least);
    if (!best) return 0;
    return misfitOf({ ...form, logGain: complex.subtract(best.log, logValueAt(form, best.s)) }, wanted);
  };
  const stride = Math.ceil(gains.length / TESTED_GAINS);
  const misfits = branches.map((roots, k) =>
    (gains.length - 1 - k) % stride === 0 ? misfit(roots, samples(1, gains[k])) : 0,
  );
  return maximum([misfit(zeros, samples(0, 1)), ...misfits]);
}

function crossingError({ crossings }: LocusFields, loop: Loop): number {
  const listed = crossings.map(({ frequency }) => frequency);
  const misses = crossings.map(({ gain, frequency }) => missAt(loop, frequency, complex.of(-1 / gain)));
  return maximum([countMissed(loop, PHASE_SIDE, listed), ...misses]);
}

/** Recorded gains whose poles belie the intervals, and ends of intervals that are no crossing. */
function stabilityConflicts({ gains, branches, crossings, stableGains }: LocusFields, loop: Loop): number {
  const ends = stableGains.flat();
  const isCrossing = (gain: number): boolean =>
    gain === 0 || gain === Infinity || !isWellPosed(loop.system, gain) || crossings.some((c) => c.gain === gain);
  // A crossing's gain is as uncertain as L is there.
  const isNearCrossing = (gain: number): boolean =>
    crossings.some((crossing, k) => Math.abs(gain / crossing.gain - 1) <= doubts[k]);
  const doubts = crossings.map(
    ({ gain, frequency }) => 1e-6 + ROUNDING_ALLOWANCE * gain * (loop.at(pointAt(frequency, loop.dt))?.error ?? 0),
  );
  const belied = branches.filter((poles, k) => {
    const isSaidStable = stableGains.some(([from, to]) => from < gains[k] && gains[k] < to);
    return gains[k] > 0 && !isNearCrossing(gains[k]) && contradictsStability(loop, poles, isSaidStable);
  });
  return belied.length + ends.filter((gain) => !isCrossing(gain)).length;
}

export function checkLocus(fields: LocusFields, loop: Loop): Check[] {
  return [
    checkAtMost(
      'Crossings',
      crossingError(fields, loop),
      1e-6,
      'How far 1 + kL is from 0 at the crossings. It is 1 or more if a separate search finds a crossing that is not listed.',
    ),
    checkAtMost(
      'Branches',
      branchError(fields, loop),
      1e-5,
      `The zeros, and the branches at up to ${TESTED_GAINS} gains, reproduce L and 1 + kL to this share across the model's band.`,
      'The model is badly scaled, or its order too high for its roots to be found well.',
    ),
    checkAtMost(
      'Stable gains',
      stabilityConflicts(fields, loop),
      0,
      'Recorded gains at which the branches contradict the stable intervals, which are found another way.',
    ),
  ];
}
