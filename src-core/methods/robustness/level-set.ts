/**
 * The worst frequency of a dense loop, certified.
 *
 * Needs a stable loop. Returns the largest gain over the range, to `GAIN_TOLERANCE`. If frequencies
 * above that level are left after `MAX_ROUNDS`, `converged` is false and the gain is only a lower
 * bound.
 *
 * Unstructured, this is the H∞ iteration of Boyd and Balakrishnan (1990). For a Hermitian Δ any t
 * bounds the squared gain by σ₁(G - jtI)² - t², whose level sets are as easy to find: keep the
 * intervals where that exceeds the best value, polish the best midpoint, take its t, and intersect
 * again until none is left. O(n³) a round.
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { identity } from '../../linalg/matrix';
import { twoNorm } from '../../linalg/svd';
import { indexOfMaximum, type Vector } from '../../linalg/vector';
import { findMinimum } from '../../numerics/scalar-search';
import { highestPeak, levelCandidates } from '../dynamics/norms/level-sets';
import { gainNoise, portCount, type DenseLoop } from './dense-loop';
import { isRealScalar, type PerturbationStructure } from './perturbation';
import { worstRealPoint } from './real-points';
import { GAIN_TOLERANCE, isWithin, type FrequencyInterval, type WorstFrequency } from './worst-frequency';

/** A guard: convergence is quadratic for an unstructured Δ. */
const MAX_ROUNDS = 200;
/** Operations to spend on the starting frequencies; the level sets find whatever they miss. */
const START_BUDGET = 5e8;
/** An interval that is narrower than this share of its frequency is a point, to rounding. */
const MIN_WIDTH = 1e-13;
/** Of a peak's place, relative to its interval. */
const PEAK_TOLERANCE = 1e-9;

/**
 * Where the search starts at each resonance, in half-widths from it; how many of the best starts
 * are polished; and a gain's operations over m³. A Hermitian gain is itself a search, dearer than a
 * round that finds what few starts miss.
 */
const STARTS = {
  unstructured: { offsets: [-1, 0, 1], polished: 5, cost: 20 },
  hermitian: { offsets: [0], polished: 1, cost: 2000 },
};

const midpoint = ([from, to]: FrequencyInterval): number => (from + to) / 2;

/** The parts of `intervals` where the bound with this t exceeds `gain`. */
function intervalsAbove(loop: DenseLoop, intervals: FrequencyInterval[], gain: number, t: number): FrequencyInterval[] {
  const D = t === 0 ? loop.D : complexMatrix.scale(identity(loop.D.rows), complex.of(0, -t));
  const level = Math.hypot(gain, t);
  const crossings = levelCandidates({ ...loop, D }, level);
  const isAbove = ([from, to]: FrequencyInterval): boolean => {
    // G falls to 0, so an interval without an end is below every level.
    if (!Number.isFinite(to - from) || to - from <= MIN_WIDTH * Math.abs(to)) return false;
    const shifted = complexMatrix.add(loop.at(midpoint([from, to])), D);
    return !(twoNorm(shifted) <= level);
  };
  const pieces = intervals.flatMap(([from, to]) => {
    const edges = [from, ...crossings.filter((w) => w > from && w < to), to];
    return edges.slice(1).map((right, k): FrequencyInterval => [edges[k], right]);
  });
  return pieces.filter(isAbove);
}

/** The best peak near 0 and near the sharpest resonances. */
function startingPeak(
  loop: DenseLoop,
  structure: PerturbationStructure,
  range: FrequencyInterval,
): { gain: number; frequency: number } {
  const n = loop.A.rows;
  const m = portCount(loop);
  const { offsets, polished, cost } = structure.isHermitian ? STARTS.hermitian : STARTS.unstructured;
  const affordable = Math.ceil(START_BUDGET / (m * (n * n + cost * m * m)));
  const resonances = loop.poles.filter(({ im }) => isWithin(im, range));
  resonances.sort((a, b) => Math.abs(a.re) - Math.abs(b.re));
  const nearby = resonances.slice(0, affordable).flatMap(({ re, im }) => offsets.map((k) => im + k * Math.abs(re)));
  const starts = [0, ...nearby].filter((w) => isWithin(w, range));
  const gainsAt = (frequencies: Vector): Float64Array =>
    Float64Array.from(frequencies, (w) => structure.gainOf(loop.at(w)).gain);
  return highestPeak(gainsAt, starts, polished);
}

export function searchLevelSets(
  loop: DenseLoop,
  structure: PerturbationStructure,
  range: FrequencyInterval,
): WorstFrequency {
  if (isRealScalar(structure, loop)) return worstRealPoint(loop, range);
  let best = startingPeak(loop, structure, range);
  if (best.gain === Infinity) return { ...best, iterations: 0, converged: true };

  const gainAt = (w: number): number => structure.gainOf(loop.at(w)).gain;
  const noise = gainNoise(loop);
  let intervals = [range];
  // The frequency at which the next round's bound is tight.
  let tightAt = best.frequency;
  for (let iterations = 1; iterations <= MAX_ROUNDS; iterations++) {
    const level = Math.max(best.gain * (1 + GAIN_TOLERANCE / 2), noise);
    intervals = level > 0 ? intervalsAbove(loop, intervals, level, structure.gainOf(loop.at(tightAt)).t) : [];
    if (intervals.length === 0) {
      return { ...best, gain: best.gain > noise ? best.gain : 0, iterations, converged: true };
    }
    const middles = intervals.map(midpoint);
    const k = indexOfMaximum(middles.map(gainAt));
    const [from, to] = intervals[k];
    const { x, value } = findMinimum((w) => -gainAt(w), from, to, PEAK_TOLERANCE * (to - from), middles[k]);
    if (-value > best.gain) {
      best = { gain: -value, frequency: x };
      tightAt = x;
    } else {
      // A top at the edge of its interval was cut there already; the middle's own t removes more of it.
      tightAt = middles[k];
    }
  }
  return { ...best, iterations: MAX_ROUNDS, converged: false };
}
