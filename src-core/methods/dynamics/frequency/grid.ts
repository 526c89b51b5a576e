/**
 * The automatic frequency grid: seeded around each root at multiples of its real part, then halved beside each extreme
 * of the magnitude. Kenney, Stubberud and Laub (1993, §2.5).
 */
import * as complex from '../../../linalg/complex';
import type { Complex, ComplexTensor } from '../../../linalg/types';
import { allFinite, geomspace, maximum, minimum, vectorOf } from '../../../linalg/vector';
import { continuousPole } from '../roots/poles';
import { emptyResponse, pointsAt, type Evaluator } from './evaluator';
import { isAtOrigin, type Roots } from '../plant/channel-roots';

export const MAX_GRID_POINTS = 5000;
const POINTS_A_DECADE = 40;
/** How far, in dB, the true extreme may be estimated to lie beyond the grid's: a third of the 0.1 dB promised. */
const EXTREME_TOLERANCE = 0.03;
/** Offsets from a root in units of its real part, the most useful first. */
const OFFSETS = [0, 1, 0.4, 2.5, 6, 0.7, 1.6, 15];
/** With these too the phase moves about 5° a step, which draws a mode's Nyquist circle round. */
const FINE_OFFSETS = [0.1, 0.2, 0.3, 0.5, 0.6, 0.85, 1.15, 1.35, 2, 3.2, 4.3, 9];
const MAX_FINE_ROOTS = 30;

export interface Sweep {
  frequencies: Float64Array;
  response: ComplexTensor;
  /** False if the points ran out before every extreme was met. */
  resolved: boolean;
}

/** The roots that shape the grid, as continuous ones: all poles, and for one channel the zeros. */
function shapingRoots(roots: readonly Roots[], dt?: number): Complex[] {
  const distinct = [...new Map(roots.map((entry) => [entry.poles, entry])).values()];
  return distinct
    .flatMap((entry) =>
      [...entry.poles, ...(roots.length === 1 ? entry.zeros : [])].filter((root) => !isAtOrigin(root, entry, dt)),
    )
    .map((root) => continuousPole(root, dt))
    .filter((root) => root.im >= 0 && Number.isFinite(root.re));
}

/** A decade beyond the roots, or up to the Nyquist frequency; two decades if there are none. */
export function automaticRange(roots: readonly Roots[], dt?: number): [number, number] {
  const sizes = shapingRoots(roots, dt).map(complex.abs);
  if (dt) return [Math.min(minimum(sizes) / 10, Math.PI / dt / (sizes.length > 0 ? 10 : 100)), Math.PI / dt];
  return sizes.length > 0 ? [minimum(sizes) / 10, maximum(sizes) * 10] : [0.1, 10];
}

/** An undamped root has no top to meet; the grid comes this near to it, relative to its frequency. */
const UNDAMPED_GAP = 1e-4;
const isUndamped = (root: Complex): boolean => Math.abs(root.re) <= 1e-11 * root.im;

function seeds([from, to]: [number, number], roots: readonly Complex[], budget: number): number[] {
  const sharp = roots.filter((root) => Math.abs(root.re) < 0.3 * root.im && root.im > from / 2 && root.im < 2 * to);
  const offsets = OFFSETS.slice(0, Math.max(1, Math.floor((0.45 * budget) / (2 * sharp.length || 1) + 0.5)));
  const around = sharp.flatMap((root) => {
    const steps = offsets.map((offset, k) =>
      isUndamped(root) ? UNDAMPED_GAP * root.im * 2.5 ** k : offset * Math.abs(root.re),
    );
    if (sharp.length <= MAX_FINE_ROOTS && budget === MAX_GRID_POINTS && !isUndamped(root))
      steps.push(...FINE_OFFSETS.map((offset) => offset * Math.abs(root.re)));
    return steps.flatMap((step) => [root.im - step, root.im + step]);
  });
  const count = Math.min(Math.max(200, Math.ceil(POINTS_A_DECADE * Math.log10(to / from))), Math.floor(budget / 4));
  const undamped = roots.filter(isUndamped);
  const all = [...geomspace(from, to, count + 1), ...around.filter((w) => w > from && w < to)].sort((a, b) => a - b);
  return all.filter(
    (w, k) =>
      (k === 0 || w === to || w - all[k - 1] > 1e-12 * w) &&
      w !== all[k - 1] &&
      !undamped.some((root) => Math.abs(w - root.im) < (w === from || w === to ? 1e-9 : UNDAMPED_GAP / 2) * w),
  );
}

interface Sample {
  frequency: number;
  re: Float64Array;
  im: Float64Array;
  decibels: Float64Array;
}

/** Points at which the response is not finite are left out. */
function sample(evaluate: Evaluator, frequencies: number[], dt?: number): Sample[] {
  const response = evaluate(pointsAt(frequencies, dt));
  const size = response.shape[1] * response.shape[2];
  return frequencies
    .map((frequency, k) => {
      const [re, im] = [response.re, response.im].map((part) => part.subarray(k * size, (k + 1) * size));
      return { frequency, re, im, decibels: vectorOf(size, (c) => 20 * Math.log10(Math.hypot(re[c], im[c]))) };
    })
    .filter(({ re, im }) => allFinite(re) && allFinite(im));
}

/** Rounding makes false extremes, but only this far below a channel's top (dB). */
const NOISE_DEPTH = 280;

/** For each interval, how far a parabola says that an extreme beside it may be missed, in dB. */
function misses(samples: readonly Sample[], notches: boolean): Float64Array {
  const miss = new Float64Array(samples.length);
  for (let channel = 0; channel < (samples[0]?.re.length ?? 0); channel++) {
    const y = samples.map(({ decibels }) => decibels[channel]);
    const floor = maximum(y) - NOISE_DEPTH;
    for (let k = 1; k + 1 < y.length; k++) {
      const left = y[k] - y[k - 1];
      const right = y[k] - y[k + 1];
      if (!(y[k] > floor && ((left >= 0 && right >= 0) || (notches && left <= 0 && right <= 0)))) continue;
      const a = samples[k].frequency - samples[k - 1].frequency;
      const b = samples[k + 1].frequency - samples[k].frequency;
      const curvature = Math.abs(left / a + right / b) / (a + b);
      miss[k - 1] = Math.max(miss[k - 1], (curvature * a * a) / 4);
      miss[k] = Math.max(miss[k], (curvature * b * b) / 4);
    }
  }
  return miss;
}

/** Rising frequencies over `range`, with the response there. Without `roots` there is only the halving. */
export function automaticSweep(
  evaluate: Evaluator,
  range: [number, number],
  roots: readonly Roots[],
  dt?: number,
  budget: number = MAX_GRID_POINTS,
): Sweep {
  const shaping = shapingRoots(roots, dt);
  const undamped = shaping.filter(isUndamped).map((root) => root.im);
  const [, outputs, inputs] = evaluate(complex.zeroVector(0)).shape;
  // Without roots an undamped peak cannot be told from a sharp one, so the halving has to end somewhere.
  const narrowest = roots.length > 0 ? 1e-12 : 1e-7;
  const samples = sample(evaluate, seeds(range, shaping, budget), dt);
  let wanted: { middle: number; miss: number }[];
  for (let added = 1; ;) {
    wanted = Array.from(misses(samples, outputs * inputs === 1)).flatMap((miss, k) => {
      if (!(miss > EXTREME_TOLERANCE)) return [];
      const from = samples[k].frequency;
      const to = samples[k + 1].frequency;
      const isEndless = undamped.some((w) => from < w * (1 + 3 * UNDAMPED_GAP) && to > w * (1 - 3 * UNDAMPED_GAP));
      return to - from > narrowest * to && !isEndless ? [{ middle: (from + to) / 2, miss }] : [];
    });
    if (wanted.length === 0 || samples.length >= budget || added === 0) break;
    const chosen = wanted.sort((a, b) => b.miss - a.miss).slice(0, budget - samples.length);
    const fresh = sample(
      evaluate,
      chosen.map(({ middle }) => middle),
      dt,
    );
    added = fresh.length;
    samples.push(...fresh);
    samples.sort((a, b) => a.frequency - b.frequency);
  }
  const response = emptyResponse(samples.length, outputs, inputs);
  samples.forEach(({ re, im }, k) => {
    response.re.set(re, k * re.length);
    response.im.set(im, k * im.length);
  });
  return {
    frequencies: Float64Array.from(samples, ({ frequency }) => frequency),
    response,
    resolved: wanted.length === 0,
  };
}
