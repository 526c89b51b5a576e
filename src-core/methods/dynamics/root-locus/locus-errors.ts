/** Tests a stated root locus on the loop itself, solved again. Each measure is 0 for a right answer. */
import * as complex from '../../../linalg/complex';
import { EPSILON, type Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { ROUNDING_ALLOWANCE } from '../frequency/bounded';
import { contradictsStability, isWellPosed } from '../loop/closed-loop';
import { countMissedCrossovers } from '../loop/missed-crossovers';
import { distanceOfLoop, type OpenLoop } from '../loop/open-loop';
import { hasDigits, misfitOf, zeroProbes, type DeterminantSample } from '../roots/determinant-samples';
import { logValueAt } from '../roots/factored';
import type { RootLocus } from './root-locus';

/** The branches are tested at up to this many of the recorded gains, spread evenly. */
export const TESTED_GAINS = 12;
/** A recorded gain this near to a crossing's, relatively, may be on either side of it. */
const CROSSING_DOUBT = 1e-6;

/** Samples of offset + kL across the loop's band, from the model itself. */
function sampler(loop: OpenLoop): (offset: number, gain: number) => DeterminantSample[] {
  const values = zeroProbes(loop.factored().poles, loop.dt).flatMap((s) => {
    const L = loop.at(s);
    return L ? [{ s, ...L }] : [];
  });
  return (offset, gain) => {
    const samples = values.map(({ s, value, error }) => {
      const total = complex.add(complex.of(offset), complex.scale(value, gain));
      return { s, log: complex.log(total), error: (gain * error + EPSILON * offset) / complex.abs(total) };
    });
    return samples.filter(hasDigits);
  };
}

/**
 * How far the samples are from a constant times Π(s - root)/Π(s - pole). The best sample fixes the
 * constant.
 */
function misfitOfRoots(roots: Complex[], poles: Complex[], samples: DeterminantSample[]): number {
  const leastError = minimum(samples.map(({ error }) => error));
  const best = samples.find(({ error }) => error === leastError);
  if (!best) return 0;
  const monic = { zeros: roots.filter(({ re }) => re !== Infinity), poles, logGain: complex.of(0) };
  const logGain = complex.subtract(best.log, logValueAt(monic, best.s));
  return misfitOf({ ...monic, logGain }, samples);
}

/** The branches must be the roots of 1 + kL, and the zeros those of L. */
export function branchError({ gains, branches, zeros }: RootLocus, loop: OpenLoop): number {
  const { poles } = loop.factored();
  const samplesOf = sampler(loop);
  const stride = Math.ceil(gains.length / TESTED_GAINS);
  const misfits = branches.map((roots, k) => {
    const isTested = (gains.length - 1 - k) % stride === 0;
    return isTested ? misfitOfRoots(roots, poles, samplesOf(1, gains[k])) : 0;
  });
  return maximum([misfitOfRoots(zeros, poles, samplesOf(0, 1)), ...misfits]);
}

/** How far 1 + kL is from 0 at the crossings; or the number of crossings that are missing, if that is more. */
export function crossingError({ crossings }: RootLocus, loop: OpenLoop): number {
  const listed = crossings.map(({ frequency }) => frequency);
  const misses = crossings.map(({ gain, frequency }) => distanceOfLoop(loop, frequency, complex.of(-1 / gain)));
  return maximum([countMissedCrossovers(loop, 'phase', listed), ...misses]);
}

/** Recorded gains whose poles belie the stable intervals, and ends of intervals that are no crossing. */
export function countStabilityConflicts(
  { gains, branches, crossings, stableGains }: RootLocus,
  loop: OpenLoop,
): number {
  // A crossing's gain is as uncertain as L is there.
  const doubts = crossings.map(({ gain, frequency }) => {
    const error = loop.boundedResponse(frequency)?.error ?? 0;
    return CROSSING_DOUBT + ROUNDING_ALLOWANCE * gain * error;
  });
  const isNearCrossing = (gain: number): boolean =>
    crossings.some((crossing, k) => Math.abs(gain / crossing.gain - 1) <= doubts[k]);
  const belied = branches.filter((poles, k) => {
    const gain = gains[k];
    const isSaidStable = stableGains.some(([from, to]) => from < gain && gain < to);
    return gain > 0 && !isNearCrossing(gain) && contradictsStability(loop, poles, isSaidStable);
  });

  const mayEndInterval = (gain: number): boolean => {
    if (gain === 0 || gain === Infinity || !isWellPosed(loop.system, gain)) return true;
    return crossings.some((crossing) => crossing.gain === gain);
  };
  const strayEnds = stableGains.flat().filter((gain) => !mayEndInterval(gain));
  return belied.length + strayEnds.length;
}
