/**
 * The automatic frequency grid of a plant: seeded around each root at multiples of its real part,
 * then halved beside each extreme of the magnitude until a parabola says that it is met within
 * 0.1 dB. Kenney, Stubberud and Laub, "A rational interpolation method to compute frequency
 * response", 1993, §2.5. The cost is one response for each point.
 */
import * as complex from '../../../linalg/complex';
import type { Complex, ComplexTensor } from '../../../linalg/types';
import { allFinite, geomspace, indices, maximum, minimum, vectorOf } from '../../../linalg/vector';
import { isAtOrigin, type ChannelRoots } from '../plant/channel-roots';
import type { FrequencyRange, Plant } from '../plant/plant';
import { continuousPole, nyquistFrequency } from '../roots/poles';
import { emptyResponse } from './evaluator';

/** The budget of a full grid. A figure's takes fewer. */
export const MAX_GRID_POINTS = 5000;
/** The plain geometric grid under the seeds. */
const POINTS_PER_DECADE = 40;
/** Enough for a smooth curve over a narrow range. */
const MIN_PLAIN_POINTS = 200;
/** The seeds around the roots may take this share of the points; the plain grid takes up to a quarter. */
const SEED_SHARE = 0.45;
/** A root whose real part is under this share of its imaginary part makes a peak or a notch, and gets seeds. */
const SHARP_DAMPING = 0.3;
/** Offsets from a root in units of its real part, the most useful first. */
const OFFSETS = [0, 1, 0.4, 2.5, 6, 0.7, 1.6, 15];
/** With these too the phase moves about 5° a step, which draws a mode's Nyquist circle round. */
const FINE_OFFSETS = [0.1, 0.2, 0.3, 0.5, 0.6, 0.85, 1.15, 1.35, 2, 3.2, 4.3, 9];
/** With more sharp roots than this, no single circle can be made out. */
const MAX_FINE_ROOTS = 30;
/** An undamped root has no top to meet; the grid comes this near to it, relative to its frequency. */
const UNDAMPED_GAP = 1e-4;
/**
 * How far, in dB, the true extreme may be estimated to lie beyond the grid's: a third of the 0.1 dB
 * promised.
 */
const EXTREME_TOLERANCE = 0.03;
/** Rounding makes false extremes, but only this far below a channel's top, in dB. */
const NOISE_DEPTH = 280;
/** The least relative step of the grid. */
const NARROWEST_STEP = 1e-12;
/**
 * Without roots an undamped peak cannot be told from a sharp one, so the halving ends at this
 * relative step.
 */
const NARROWEST_STEP_WITHOUT_ROOTS = 1e-7;

export interface GridResponse {
  /** Rising. */
  frequencies: Float64Array;
  response: ComplexTensor;
  /** False if the points ran out before every extreme was met. */
  isResolved: boolean;
}

/** The response at one frequency, with an entry for each channel. */
interface GridPoint {
  frequency: number;
  re: Float64Array;
  im: Float64Array;
  decibels: Float64Array;
}

const isUndamped = (root: Complex): boolean => Math.abs(root.re) <= 1e-11 * root.im;

/** The roots that shape the grid, as continuous ones: all poles, and for one channel the zeros. */
function shapingRoots(roots: readonly ChannelRoots[], dt?: number): Complex[] {
  const byPoleList = new Map(roots.map((channel) => [channel.poles, channel]));
  return [...byPoleList.values()]
    .flatMap((channel) => {
      const own = roots.length === 1 ? [...channel.poles, ...channel.zeros] : channel.poles;
      return own.filter((root) => !isAtOrigin(root, channel, dt));
    })
    .map((root) => continuousPole(root, dt))
    .filter((root) => root.im >= 0 && Number.isFinite(root.re));
}

/** A decade beyond the roots, or up to the Nyquist frequency; two decades if there are none. */
export function rangeOfRoots(roots: readonly ChannelRoots[], dt?: number): FrequencyRange {
  const sizes = shapingRoots(roots, dt).map(complex.abs);
  const nyquist = nyquistFrequency(dt);
  if (sizes.length === 0) return dt ? [nyquist / 100, nyquist] : [0.1, 10];
  if (dt) return [Math.min(minimum(sizes) / 10, nyquist / 10), nyquist];
  return [minimum(sizes) / 10, maximum(sizes) * 10];
}

/**
 * The range that shows a plant on a logarithmic axis. A limited range that starts at 0 is cut to
 * four decades.
 */
export function automaticRange(plant: Plant): FrequencyRange {
  if (!plant.range) return rangeOfRoots(plant.roots(), plant.dt);
  const [from, to] = plant.range;
  return [from || to / 1e4, to];
}

/** Frequencies on both sides of each sharp root, the more of them the fewer such roots there are. */
function seedsAroundRoots([from, to]: FrequencyRange, roots: readonly Complex[], budget: number): number[] {
  const sharp = roots.filter(({ re, im }) => Math.abs(re) < SHARP_DAMPING * im && im > from / 2 && im < 2 * to);
  const affordable = Math.floor((SEED_SHARE * budget) / (2 * sharp.length || 1) + 0.5);
  const coarse = OFFSETS.slice(0, Math.max(1, affordable));
  const isFine = sharp.length <= MAX_FINE_ROOTS && budget === MAX_GRID_POINTS;
  const offsets = isFine ? [...coarse, ...FINE_OFFSETS] : coarse;
  const seeds = sharp.flatMap((root) => {
    const steps = isUndamped(root)
      ? coarse.map((_, k) => UNDAMPED_GAP * root.im * 2.5 ** k)
      : offsets.map((offset) => offset * Math.abs(root.re));
    return steps.flatMap((step) => [root.im - step, root.im + step]);
  });
  return seeds.filter((w) => w > from && w < to);
}

/** The plain grid and the seeds, rising, without repeats and without points on an undamped root. */
function firstGrid(range: FrequencyRange, roots: readonly Complex[], budget: number): number[] {
  const [from, to] = range;
  const wanted = Math.max(MIN_PLAIN_POINTS, Math.ceil(POINTS_PER_DECADE * Math.log10(to / from)));
  const steps = Math.min(wanted, Math.floor(budget / 4));
  const all = [...geomspace(from, to, steps + 1), ...seedsAroundRoots(range, roots, budget)].sort((a, b) => a - b);
  const undamped = roots.filter(isUndamped);
  return all.filter((w, k) => {
    if (w === all[k - 1]) return false;
    const standsApart = k === 0 || w === to || w - all[k - 1] > NARROWEST_STEP * w;
    // The ends were asked for, so they give way only to a root that is all but on them.
    const clearance = w === from || w === to ? 1e-9 : UNDAMPED_GAP / 2;
    return standsApart && !undamped.some((root) => Math.abs(w - root.im) < clearance * w);
  });
}

/** Frequencies at which the response is not finite are left out. */
function evaluateAt(plant: Plant, frequencies: number[]): GridPoint[] {
  const response = plant.response(frequencies);
  const channels = plant.outputs * plant.inputs;
  const points = frequencies.map((frequency, k) => {
    const re = response.re.subarray(k * channels, (k + 1) * channels);
    const im = response.im.subarray(k * channels, (k + 1) * channels);
    const decibels = vectorOf(channels, (c) => 20 * Math.log10(Math.hypot(re[c], im[c])));
    return { frequency, re, im, decibels };
  });
  return points.filter(({ re, im }) => allFinite(re) && allFinite(im));
}

/**
 * For the interval after each point, how far a parabola says that an extreme beside it may be
 * missed, in dB.
 */
function estimateMisses(points: readonly GridPoint[], channels: number): Float64Array {
  const countsNotches = channels === 1;
  const misses = new Float64Array(points.length);
  for (let channel = 0; channel < channels; channel++) {
    const y = points.map(({ decibels }) => decibels[channel]);
    const floor = maximum(y) - NOISE_DEPTH;
    for (let k = 1; k + 1 < y.length; k++) {
      const left = y[k] - y[k - 1];
      const right = y[k] - y[k + 1];
      const isPeak = left >= 0 && right >= 0;
      const isNotch = countsNotches && left <= 0 && right <= 0;
      if (!(y[k] > floor && (isPeak || isNotch))) continue;
      const a = points[k].frequency - points[k - 1].frequency;
      const b = points[k + 1].frequency - points[k].frequency;
      const curvature = Math.abs(left / a + right / b) / (a + b);
      misses[k - 1] = Math.max(misses[k - 1], (curvature * a * a) / 4);
      misses[k] = Math.max(misses[k], (curvature * b * b) / 4);
    }
  }
  return misses;
}

/** The middles of the intervals that need halving and allow it, the worst first. */
function wantedMidpoints(
  points: readonly GridPoint[],
  channels: number,
  canHalve: (from: number, to: number) => boolean,
): number[] {
  const misses = estimateMisses(points, channels);
  return indices(points.length)
    .filter((k) => misses[k] > EXTREME_TOLERANCE && canHalve(points[k].frequency, points[k + 1].frequency))
    .sort((j, k) => misses[k] - misses[j])
    .map((k) => (points[k].frequency + points[k + 1].frequency) / 2);
}

/**
 * Up to about `budget` frequencies over `range`, with the response there. Without roots there is
 * only the halving.
 */
export function responseOnGrid(plant: Plant, range: FrequencyRange, budget: number = MAX_GRID_POINTS): GridResponse {
  const roots = plant.roots();
  const channels = plant.outputs * plant.inputs;
  const shaping = shapingRoots(roots, plant.dt);
  const undamped = shaping.filter(isUndamped).map((root) => root.im);
  const narrowest = roots.length > 0 ? NARROWEST_STEP : NARROWEST_STEP_WITHOUT_ROOTS;
  const canHalve = (from: number, to: number): boolean => {
    const holdsUndamped = undamped.some((w) => from < w * (1 + 3 * UNDAMPED_GAP) && to > w * (1 - 3 * UNDAMPED_GAP));
    return to - from > narrowest * to && !holdsUndamped;
  };

  const points = evaluateAt(plant, firstGrid(range, shaping, budget));
  let wanted = wantedMidpoints(points, channels, canHalve);
  while (wanted.length > 0 && points.length < budget) {
    const added = evaluateAt(plant, wanted.slice(0, budget - points.length));
    if (added.length === 0) break;
    points.push(...added);
    points.sort((a, b) => a.frequency - b.frequency);
    wanted = wantedMidpoints(points, channels, canHalve);
  }

  const response = emptyResponse(points.length, plant.outputs, plant.inputs);
  points.forEach(({ re, im }, k) => {
    response.re.set(re, k * channels);
    response.im.set(im, k * channels);
  });
  const frequencies = Float64Array.from(points, ({ frequency }) => frequency);
  return { frequencies, response, isResolved: wanted.length === 0 };
}
