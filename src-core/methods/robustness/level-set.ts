/**
 * The worst frequency of a dense loop, certified. Unstructured, this is the H∞ iteration of Boyd and Balakrishnan
 * (1990). For a Hermitian Δ any t bounds the squared gain by σ₁(G - jtI)² - t², whose level sets are as easy to find:
 * keep the intervals where that exceeds the best value, polish the best midpoint, take its t, and intersect again until
 * none is left. O(n³) a round.
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { generalizedEigen } from '../../linalg/eigen';
import { blockDiagonal, identity, scale, zeros } from '../../linalg/matrix';
import { twoNorm } from '../../linalg/svd';
import { indexOfMaximum, maximum, minimum, type Vector } from '../../linalg/vector';
import { findMinimum, findRoot } from '../../numerics/scalar-search';
import { highestPeak, levelCandidates, withMidpoints } from '../dynamics/norms/level-sets';
import type { DenseLoop } from './dense-loop';
import type { Structure } from './distance';

export interface Worst {
  /** 0 if no Δ moves a pole to the axis. */
  gain: number;
  frequency: number;
  iterations: number;
  converged: boolean;
}

export type Interval = [from: number, to: number];

/** On the gain, relatively. */
export const TOLERANCE = 1e-8;
const MAX_ROUNDS = 200;
/** Operations to spend on the starting frequencies; the level sets find whatever they miss. */
const START_BUDGET = 5e8;

const within = (w: number, [from, to]: Interval): boolean => w >= from && w <= to;

/** A gain below this is what rounding leaves of a G that vanishes. */
export function noiseOf({ B, C, poles }: DenseLoop): number {
  const size = complexMatrix.frobeniusNorm;
  const speeds = poles.map(({ re }) => Math.abs(re));
  return (1e-14 * size(B) * size(C)) / Math.max(minimum(speeds), 1e-6 * maximum(speeds));
}

/**
 * With one column in B, a Hermitian Δ is a real number, and exists only where G is real. No search meets those
 * frequencies: they are the zeros of G - G^H on the axis, found by QZ and then polished.
 */
export function worstRealPoint(loop: DenseLoop, range: Interval): Worst {
  const { A, B, C } = loop;
  const { adjoint, fromBlocks, mapParts, frobeniusNorm } = complexMatrix;
  const sized = (X: complexMatrix.Dense): complexMatrix.Dense =>
    mapParts(X, (part) => scale(part, frobeniusNorm(A) / (frobeniusNorm(X) || 1)));
  const b = sized(B);
  const c = sized(C);
  const pencil = fromBlocks([
    [A, null, b],
    [null, mapParts(adjoint(A), (part) => scale(part, -1)), adjoint(c)],
    [c, adjoint(b), null],
  ]);
  const { alpha, beta } = generalizedEigen(
    complexMatrix.realIfPossible(pencil),
    blockDiagonal(identity(2 * A.rows), zeros(1)),
  );
  const zeroFrequencies = alpha.map((value, k) => value.im / beta[k]).filter((w) => Number.isFinite(w) && w !== 0);
  const marks = Float64Array.from(new Set([0, ...zeroFrequencies])).sort();
  const speed = maximum(loop.poles.map(complex.abs));
  const edges = [
    2 * marks[0] - speed,
    ...withMidpoints(marks).filter((_, k) => k % 2 === 1),
    2 * marks[marks.length - 1] + speed,
  ];
  const value = (w: number): ReturnType<typeof complex.of> => complexMatrix.entry(loop.at(w), 0, 0);
  const side = (w: number): number => value(w).im / complex.abs(value(w)) || 0;
  const sides = edges.map(side);
  const roots = edges
    .slice(1)
    .flatMap((to, k) =>
      sides[k] * sides[k + 1] < 0
        ? [findRoot(side, edges[k], to, 1e-17 * Math.min(to - edges[k], speed), sides[k], sides[k + 1])]
        : [],
    );
  // Each change of sign counts: at a sharp resonance no frequency that a double can hold makes G quite real.
  const real = [...(Math.abs(side(0)) <= 1e-9 ? [0] : []), ...roots].filter((w) => within(w, range));
  const gains = real.map((w) => complex.abs(value(w)));
  const best = indexOfMaximum(gains);
  return gains[best] > noiseOf(loop)
    ? { gain: gains[best], frequency: real[best], iterations: 1, converged: true }
    : { gain: 0, frequency: 0, iterations: 1, converged: true };
}

/** The parts of `intervals` where σ₁(G - jtI) exceeds the level. */
function narrow(loop: DenseLoop, intervals: Interval[], gain: number, t: number): Interval[] {
  const D = t === 0 ? loop.D : complexMatrix.scale(identity(loop.D.rows), complex.of(0, -t));
  const level = Math.hypot(gain, t);
  const cuts = levelCandidates({ ...loop, D }, level);
  const isAbove = (w: number): boolean => !(twoNorm(complexMatrix.add(loop.at(w), D)) <= level);
  return intervals.flatMap(([from, to]) => {
    const edges = [from, ...cuts.filter((w) => w > from && w < to), to];
    // G falls to 0, so an interval without an end is below every level.
    return edges
      .slice(1)
      .map((right, k): Interval => [edges[k], right])
      .filter(([a, b]) => Number.isFinite(b - a) && b - a > 1e-13 * Math.abs(b) && isAbove((a + b) / 2));
  });
}

export function worstFrequency(loop: DenseLoop, structure: Structure, range: Interval): Worst {
  const n = loop.B.rows;
  const m = Math.max(loop.B.cols, loop.C.rows);
  if (structure.isHermitian && m === 1) return worstRealPoint(loop, range);
  const gainAt = (w: number): number => structure.gainOf(loop.at(w)).gain;
  const gains = (frequencies: Vector): Float64Array => Float64Array.from(frequencies, gainAt);
  const sharpest = loop.poles.filter(({ im }) => within(im, range)).sort((a, b) => Math.abs(a.re) - Math.abs(b.re));
  const affordable = Math.ceil(START_BUDGET / (m * (n * n + (structure.isHermitian ? 2000 : 20) * m * m)));
  // A Hermitian gain is itself a search, dearer than a round that finds what few starts miss.
  const [offsets, polished] = structure.isHermitian ? [[0], 1] : [[-1, 0, 1], 5];
  const starts = sharpest.slice(0, affordable).flatMap(({ re, im }) => offsets.map((k) => im + k * Math.abs(re)));
  let best = highestPeak(
    gains,
    [0, ...starts].filter((w) => within(w, range)),
    polished,
  );
  if (best.gain === Infinity) return { ...best, iterations: 0, converged: true };
  const noise = noiseOf(loop);
  let intervals = [range];
  let latest = best.frequency;
  for (let iterations = 1; iterations <= MAX_ROUNDS; iterations++) {
    const level = Math.max(best.gain * (1 + TOLERANCE / 2), noise);
    intervals = level > 0 ? narrow(loop, intervals, level, structure.gainOf(loop.at(latest)).t) : [];
    if (intervals.length === 0)
      return { ...best, gain: best.gain > noise ? best.gain : 0, iterations, converged: true };
    const [from, to] = intervals[indexOfMaximum(gains(intervals.map(([a, b]) => (a + b) / 2)))];
    const { x, value } = findMinimum((w) => -gainAt(w), from, to, 1e-9 * (to - from), (from + to) / 2);
    // A top at the edge of its interval was cut there already; the middle's own t is what removes more of it.
    latest = -value > best.gain ? x : (from + to) / 2;
    if (-value > best.gain) best = { gain: -value, frequency: x };
  }
  return { ...best, iterations: MAX_ROUNDS, converged: false };
}
