/** A time response as a curve: how long it should run, and the few points that draw it. */
import * as complex from '../../../linalg/complex';
import { fromBlocks, identity, sideBySide, stack, transpose, zeros } from '../../../linalg/matrix';
import type { Complex, Matrix, Tensor } from '../../../linalg/types';
import { allFinite, indices, maximum, minimum } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { continuousPole } from '../roots/poles';
import { traceBlocks, type FreeMotion } from './trace';

export const MAX_CURVE_POINTS = 20_000;
/** Fine samples of all channels together that one curve may take: 160 MB. */
export const MAX_SAMPLES = 20_000_000;
/** A curve of which fewer samples than one in this many are kept is not followed further. */
const SAMPLES_A_POINT = 200;

export interface Curve {
  times: Float64Array;
  /** [time][output][column]. */
  outputs: Tensor;
  /** False if the curve ends before the time asked for, because it needs too many points or overflows. */
  complete: boolean;
}

/** The step response as a free motion, with the inputs as further states that stay at 1. */
export function stepMotion({ A, B, C, D, dt }: System, poles: readonly Complex[]): FreeMotion {
  const m = B.cols;
  const F = fromBlocks([
    [A, B],
    [zeros(m, A.rows), dt ? identity(m) : zeros(m)],
  ]);
  return { F, H: sideBySide(C, D), X: stack(zeros(A.rows, m), identity(m)), poles, dt };
}

/** CA^(k-1)B after D in discrete time, where the inputs last one step; in continuous time D is left out. */
export function impulseMotion(system: System, poles: readonly Complex[]): FreeMotion {
  const { A, B, C, dt } = system;
  if (!dt) return { F: A, H: C, X: B, poles };
  return { ...stepMotion(system, poles), F: stack(sideBySide(A, B), zeros(B.cols, A.rows + B.cols)) };
}

/** Seven time constants of the slowest pole, and ten periods of an undamped one; a growing mode cuts that short. */
export function naturalDuration(poles: readonly Complex[], dt?: number): number {
  const all = poles.map((pole) => continuousPole(pole, dt)).filter(({ re }) => Number.isFinite(re));
  // Rounding moves a double integrator by about √eps of the fastest pole.
  const noise = 1e-7 * (dt ? 1 / dt : maximum(all.map(complex.abs)));
  const moving = all.filter((s) => complex.abs(s) > noise);
  const isUndamped = (s: Complex): boolean => Math.abs(s.re) < 1e-8 * complex.abs(s);
  const longest = maximum(moving.map((s) => (isUndamped(s) ? (20 * Math.PI) / complex.abs(s) : 7 / Math.abs(s.re))));
  const growth = minimum(moving.filter((s) => s.re > 0 && !isUndamped(s)).map((s) => 7 / s.re));
  const duration = moving.length > 0 ? Math.min(longest, growth) : 10 * (dt ?? 1);
  return dt ? Math.max(duration, (poles.length + 9) * dt) : duration;
}

/**
 * Indices of points whose joining lines stay within `tolerance` of every channel, by narrowing a cone of slopes from
 * the last point kept (Sklansky and Gonzalez, "Fast polygonal approximation of digitized curves", 1980). O(samples).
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
    kept.push((anchor = --k));
    low.fill(-Infinity);
    high.fill(Infinity);
  }
  return times.length > 1 ? [...kept, times.length - 1] : kept;
}

/** Shares of a channel's span. With the samples' own 0.5 % the last one keeps the curve within 1 %. */
const THINNING = [2e-4, 1e-3, 2.5e-3, 4.5e-3];

function drawingPoints(times: readonly number[], values: Float64Array, channels: number, mostPoints: number): number[] {
  const low = new Float64Array(channels).fill(Infinity);
  const high = new Float64Array(channels).fill(-Infinity);
  for (let k = 0; k < times.length * channels; k++) {
    low[k % channels] = Math.min(low[k % channels], values[k]);
    high[k % channels] = Math.max(high[k % channels], values[k]);
  }
  let kept: number[] = [];
  for (const share of THINNING) {
    kept = thin(
      times,
      values,
      high.map((top, c) => share * (top - low[c]) + 1e-13 * Math.abs(top)),
    );
    if (kept.length <= mostPoints) break;
  }
  return kept;
}

/** A block's samples in the order [time][output][column]. */
function inTimeOrder(values: Matrix): Float64Array {
  return transpose(values).data;
}

/** The motion from 0 to `end`: every sample in discrete time, and otherwise points that draw it within 1 % of its span. */
export function drawCurve(motion: FreeMotion, end: number, mostPoints: number = MAX_CURVE_POINTS): Curve {
  const { H, X, dt } = motion;
  const channels = H.rows * X.cols;
  const mostSamples = dt ? mostPoints : Math.min(SAMPLES_A_POINT * mostPoints, MAX_SAMPLES / channels);
  const times: number[] = [];
  const blocks: Float64Array[] = [];
  const reached = (): boolean => times[times.length - 1] >= end;
  for (const { start, step, count, values } of traceBlocks(motion, dt ? 1 : end / 500)) {
    if (!allFinite(values.data)) break;
    blocks.push(inTimeOrder(values));
    for (let k = 0; k < count && !reached() && times.length < mostSamples; k++)
      times.push(dt ? times.length * dt : start + k * step);
    if (reached() || times.length >= mostSamples) break;
  }
  const values = new Float64Array(blocks.reduce((total, block) => total + block.length, 0));
  blocks.forEach((block, k) => values.set(block, k * block.length));
  const wanted = dt || times.length === 0 ? indices(times.length) : drawingPoints(times, values, channels, mostPoints);
  const kept = wanted.slice(0, mostPoints);
  const data = new Float64Array(kept.length * channels);
  kept.forEach((k, at) => data.set(values.subarray(k * channels, (k + 1) * channels), at * channels));
  return {
    times: Float64Array.from(kept, (k) => times[k]),
    outputs: { shape: [kept.length, H.rows, X.cols], data },
    complete: reached() && wanted.length <= mostPoints,
  };
}
