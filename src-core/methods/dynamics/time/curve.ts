/** A time response as a curve: how long it should run, and the few points that draw it. */
import * as complex from '../../../linalg/complex';
import { transpose } from '../../../linalg/matrix';
import type { Complex, Tensor } from '../../../linalg/types';
import { allFinite, indices, maximum, minimum, sum } from '../../../linalg/vector';
import { continuousPole } from '../roots/poles';
import { traceBlocks, type FreeMotion } from './trace';

/** The most points of an automatic time grid. */
export const MAX_CURVE_POINTS = 20_000;
/** Fine samples of all channels together that one curve may take: 160 MB. */
export const MAX_SAMPLES = 20_000_000;
/** A curve of which fewer samples than one in this many are kept is not followed further. */
const SAMPLES_PER_POINT = 200;

export interface OutputCurve {
  times: Float64Array;
  /** [time][output][column]. */
  outputs: Tensor;
  /** False if the curve ends before the time asked for, because it needs too many points or overflows. */
  complete: boolean;
}

/** e⁻⁷ is under a thousandth. */
const TIME_CONSTANTS = 7;

/**
 * Seven time constants of the slowest pole, and ten periods of an undamped one; a growing mode cuts
 * that short.
 */
export function naturalDuration(poles: readonly Complex[], dt?: number): number {
  const all = poles.map((pole) => continuousPole(pole, dt)).filter(({ re }) => Number.isFinite(re));
  // Rounding moves a double integrator by about √eps of the fastest pole.
  const noise = 1e-7 * (dt ? 1 / dt : maximum(all.map(complex.abs)));
  const moving = all.filter((s) => complex.abs(s) > noise);
  const isUndamped = (s: Complex): boolean => Math.abs(s.re) < 1e-8 * complex.abs(s);
  const durationOf = (s: Complex): number =>
    isUndamped(s) ? (20 * Math.PI) / complex.abs(s) : TIME_CONSTANTS / Math.abs(s.re);
  const growing = moving.filter((s) => s.re > 0 && !isUndamped(s));
  const ofModes = Math.min(maximum(moving.map(durationOf)), minimum(growing.map(durationOf)));
  const duration = moving.length > 0 ? ofModes : 10 * (dt ?? 1);
  return dt ? Math.max(duration, (poles.length + 9) * dt) : duration;
}

/**
 * Indices of points whose joining lines stay within `tolerance` of every channel, by narrowing a
 * cone of slopes from the last point kept (Sklansky and Gonzalez, "Fast polygonal approximation of
 * digitized curves", 1980). O(samples).
 */
function thin(times: readonly number[], values: Float64Array, tolerance: Float64Array): number[] {
  const channels = tolerance.length;
  const low = new Float64Array(channels).fill(-Infinity);
  const high = new Float64Array(channels).fill(Infinity);
  const kept = [0];
  for (let k = 1, anchor = 0; k < times.length; k++) {
    const span = times[k] - times[anchor];
    let fits = true;
    for (let c = 0; c < channels; c++) {
      const slope = (values[k * channels + c] - values[anchor * channels + c]) / span;
      fits &&= slope >= low[c] && slope <= high[c];
      low[c] = Math.max(low[c], slope - tolerance[c] / span);
      high[c] = Math.min(high[c], slope + tolerance[c] / span);
    }
    if (fits || k === anchor + 1) continue;
    // The point before this one is kept, and this one is looked at again from there.
    k--;
    anchor = k;
    kept.push(anchor);
    low.fill(-Infinity);
    high.fill(Infinity);
  }
  return times.length > 1 ? [...kept, times.length - 1] : kept;
}

/** Shares of a channel's span. With the samples' own 0.5 % the last one keeps the curve within 1 %. */
const THINNING = [2e-4, 1e-3, 2.5e-3, 4.5e-3];

function drawingPoints(times: readonly number[], values: Float64Array, channels: number, maxPoints: number): number[] {
  const low = new Float64Array(channels).fill(Infinity);
  const high = new Float64Array(channels).fill(-Infinity);
  for (let k = 0; k < times.length * channels; k++) {
    low[k % channels] = Math.min(low[k % channels], values[k]);
    high[k % channels] = Math.max(high[k % channels], values[k]);
  }
  let kept: number[] = [];
  for (const share of THINNING) {
    const tolerance = high.map((top, c) => share * (top - low[c]) + 1e-13 * Math.abs(top));
    kept = thin(times, values, tolerance);
    if (kept.length <= maxPoints) break;
  }
  return kept;
}

/** A continuous curve has at least this many samples. */
const MIN_SAMPLES = 500;

/** Fine samples from 0 to `end`, as [time][output][column]. They stop early if they run out or overflow. */
function sampleMotion(motion: FreeMotion, end: number, maxSamples: number): { times: number[]; values: Float64Array } {
  const { dt } = motion;
  const times: number[] = [];
  const blocks: Float64Array[] = [];
  const isOver = (): boolean => times[times.length - 1] >= end || times.length >= maxSamples;
  for (const { start, step, count, values } of traceBlocks(motion, dt ? 1 : end / MIN_SAMPLES)) {
    if (!allFinite(values.data)) break;
    blocks.push(transpose(values).data);
    for (let k = 0; k < count && !isOver(); k++) times.push(dt ? times.length * dt : start + k * step);
    if (isOver()) break;
  }
  const values = new Float64Array(sum(blocks.map((block) => block.length)));
  blocks.forEach((block, k) => values.set(block, k * block.length));
  return { times, values };
}

/**
 * The motion from 0 to `end`: every sample in discrete time, and otherwise points that draw it
 * within 1 % of its span.
 */
export function drawCurve(motion: FreeMotion, end: number, maxPoints: number = MAX_CURVE_POINTS): OutputCurve {
  const { H, X, dt } = motion;
  const channels = H.rows * X.cols;
  const maxSamples = dt ? maxPoints : Math.min(SAMPLES_PER_POINT * maxPoints, MAX_SAMPLES / channels);
  const { times, values } = sampleMotion(motion, end, maxSamples);
  const wanted = dt || times.length === 0 ? indices(times.length) : drawingPoints(times, values, channels, maxPoints);
  const kept = wanted.slice(0, maxPoints);
  const data = new Float64Array(kept.length * channels);
  kept.forEach((k, at) => data.set(values.subarray(k * channels, (k + 1) * channels), at * channels));
  return {
    times: Float64Array.from(kept, (k) => times[k]),
    outputs: { shape: [kept.length, H.rows, X.cols], data },
    complete: times[times.length - 1] >= end && wanted.length <= maxPoints,
  };
}
