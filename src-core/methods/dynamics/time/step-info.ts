/**
 * Rise time, settling time, overshoot and undershoot of a stable system. One pass over a fine trace of the response and
 * its slope brackets each event, and root finding on the exact response then locates it. In discrete time the samples
 * are the response, and their difference is its slope.
 */
import { solve } from '../../../linalg/lu';
import { column, columnRange, entry, row, shift, stack } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex, Matrix } from '../../../linalg/types';
import { dot, indices, norm } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { findRoot } from '../../../numerics/scalar-search';
import { MAX_SAMPLES } from './curve';
import { createEvolution } from './powers';
import { traceBlocks } from './trace';

export interface StepInfo {
  finalValue: number;
  /** When the response first reaches a tenth of its final value. */
  riseStart: number;
  riseTime: number;
  settlingTime: number;
  /** Per cent of the final value. */
  overshoot: number;
  peakTime: number | null;
  undershoot: number;
  undershootTime: number | null;
}

/** A maximum counts as overshoot above this. */
const MIN_OVERSHOOT = 1e-9;
export const RISE_LEVELS = [0.1, 0.9];

/** A time, and r - 1 and its slope there, where r is the response over its final value. */
type Point = [time: number, error: number, slope: number];
/** Two neighbouring samples, with the least and the greatest error that may lie between them. */
type Span = { from: Point; to: Point; low: number; high: number };

function spanOf(from: Point, to: Point): Span {
  const low = Math.min(from[1], to[1]);
  const high = Math.max(from[1], to[1]);
  if (!(from[2] * to[2] < 0)) return { from, to, low, high };
  // At this resolution an extreme is nearly a parabola, whose excess is at most half of this.
  const excess = (to[0] - from[0]) * Math.min(Math.abs(from[2]), Math.abs(to[2]));
  return from[2] > 0 ? { from, to, low, high: high + excess } : { from, to, low: low - excess, high };
}

/** Keeps, as the samples go by, the few spans in which each event may lie. */
class Watch {
  last?: Point;
  /** The latest time at which the transient could still change a figure. */
  lastLoud = 0;
  highest = -Infinity;
  lowest = Infinity;
  peaks: Span[] = [];
  troughs: Span[] = [];
  readonly rises: Span[][] = RISE_LEVELS.map(() => []);
  /** From the last sample outside the band on. */
  excursions: Span[] = [];

  constructor(readonly band: number) {}

  add(point: Point): void {
    const span = spanOf(this.last ?? point, point);
    this.last = point;
    for (let k = 0; k < RISE_LEVELS.length; k++) {
      if (this.highest < RISE_LEVELS[k] - 1 && span.high >= RISE_LEVELS[k] - 1) this.rises[k].push(span);
    }
    if (Math.abs(point[1]) > this.band) this.excursions.length = 0;
    if (Math.max(span.high, -span.low) > this.band) this.excursions.push(span);
    // Sifting only at a new record keeps the thousands of nearly equal peaks of a lightly damped mode cheap.
    if (point[1] > this.highest) {
      this.highest = point[1];
      this.peaks = this.peaks.filter(({ high }) => high >= this.highest);
    }
    if (point[1] < this.lowest) {
      this.lowest = point[1];
      this.troughs = this.troughs.filter(({ low }) => low <= this.lowest);
    }
    if (Math.abs(point[1]) > this.negligible()) this.lastLoud = point[0];
    if (span.high >= this.highest) this.peaks.push(span);
    if (span.low <= this.lowest) this.troughs.push(span);
  }

  /** What is left of the transient changes no figure once it is below this. */
  negligible(): number {
    return Math.min(this.band, 1 - RISE_LEVELS[1], Math.max(this.highest, MIN_OVERSHOOT));
  }
}

/** The first whole number after `from` at which `hasCrossed` holds, as it does at `to`. */
function firstSample(hasCrossed: (sample: number) => boolean, from: number, to: number): number {
  if (to - from <= 1) return to;
  const middle = Math.floor((from + to) / 2);
  return hasCrossed(middle) ? firstSample(hasCrossed, from, middle) : firstSample(hasCrossed, middle, to);
}

/** The times of `watch` and `exact` count samples if there is a `dt`. */
function locate(watch: Watch, finalValue: number, exact: (time: number) => Point, dt?: number): StepInfo {
  const root = (a: Point, b: Point, part: 1 | 2, level: number): number =>
    dt
      ? firstSample((k) => (exact(k)[part] - level) * (a[part] - level) <= 0, a[0], b[0])
      : findRoot((t) => exact(t)[part] - level, a[0], b[0], 1e-11 * b[0], a[part] - level, b[part] - level);
  /** The ends of a span, and between them its extreme, so that the response is monotone from each to the next. */
  const corners = ({ from, to }: Span): Point[] =>
    from[2] * to[2] < 0 && !(dt && to[0] - from[0] <= 1) ? [from, exact(root(from, to, 2, 0)), to] : [from, to];
  const [early, late] = RISE_LEVELS.map((level, k) => {
    for (const span of watch.rises[k]) {
      const points = corners(span);
      const at = points.findIndex(([, error]) => error >= level - 1);
      if (at >= 0) return at === 0 ? points[0][0] : root(points[at - 1], points[at], 1, level - 1);
    }
    throw new Error('A step response never rose');
  });
  let settlingTime = 0;
  for (const span of watch.excursions.toReversed()) {
    const points = corners(span);
    const at = points.findLastIndex(([, error]) => Math.abs(error) > watch.band);
    if (at < 0) continue;
    settlingTime = root(points[at], points[at + 1], 1, Math.sign(points[at][1]) * watch.band);
    break;
  }
  const extreme = (spans: Span[], sign: number): Point =>
    spans.flatMap(corners).reduce((best, point) => (sign * point[1] > sign * best[1] ? point : best));
  const mayOvershoot = watch.peaks.some(({ high }) => high > MIN_OVERSHOOT);
  const [peakTime, excess] = mayOvershoot ? extreme(watch.peaks, 1) : [0, 0];
  const [dipTime, lowest] = extreme(watch.troughs, -1);
  const dip = -1 - lowest;
  // The error starts at -1 only to rounding.
  const dips = dip > 1e-11;
  const unit = dt ?? 1;
  return {
    finalValue,
    riseStart: early * unit,
    riseTime: (late - early) * unit,
    settlingTime: settlingTime * unit,
    overshoot: excess > MIN_OVERSHOOT ? 100 * excess : 0,
    peakTime: excess > MIN_OVERSHOOT ? peakTime * unit : null,
    undershoot: dips ? 100 * dip : 0,
    undershootTime: dips ? dipTime * unit : null,
  };
}

/** A sample costs about this much more where the trace cannot leap. */
const STEPPING_COST = 20;

/** The state may still grow by this much in a model that is far from normal. */
const TRANSIENT_GROWTH = 100;
/**
 * A channel is done when it has been quiet for this share of the time so far. One look is not enough: as a stiff model's
 * slow mode swings through zero, its state is far smaller than its amplitude.
 */
const QUIET_SHARE = 0.05;

/**
 * [output][input]; null where the static gain, `finalValues`, is 0. `settled` is false, and every entry null, if the
 * model is so lightly damped that the samples ran out.
 */
export function stepInfo(
  system: System,
  poles: readonly Complex[],
  finalValues: Matrix,
  band: number,
): { info: (StepInfo | null)[][]; settled: boolean } {
  const { A, C, dt } = system;
  const p = C.rows;
  const m = system.B.cols;
  // The state less its final value.
  const X = solve(shift(A, dt ? -1 : 0), system.B);
  const H = stack(C, multiply(C, shift(A, dt ? -1 : 0)));
  const flow = createEvolution(A, dt);
  const channels = indices(p * m)
    .map((k) => ({
      i: Math.floor(k / m),
      j: k % m,
      final: entry(finalValues, Math.floor(k / m), k % m),
      watch: new Watch(band),
    }))
    .filter(({ final }) => final !== 0);
  const reach = indices(p).map((i) => TRANSIENT_GROWTH * norm(row(C, i)));
  const info = indices(p).map(() => new Array<StepInfo | null>(m).fill(null));
  let open = channels;
  let samples = 0;
  for (const { start, step, count, values, state } of open.length > 0
    ? traceBlocks({ F: A, H, X, poles, dt }, Infinity, flow)
    : []) {
    for (const { i, j, final, watch } of open) {
      const y = column(values, j);
      for (let k = 0; k < count; k++)
        watch.add([start + k * step, y[2 * p * k + i] / final, y[2 * p * k + p + i] / final]);
    }
    samples += count * open.length * (flow.canLeap ? 1 : STEPPING_COST);
    open = open.filter(({ i, j, final, watch }) => {
      const [now] = watch.last!;
      if (reach[i] * norm(column(state, j)) > watch.negligible() * Math.abs(final)) watch.lastLoud = now;
      return watch.lastLoud > (1 - QUIET_SHARE) * now;
    });
    if (open.length === 0) break;
    if (samples > MAX_SAMPLES) return { info, settled: false };
  }
  for (const { i, j, final, watch } of channels) {
    const exact = (time: number): Point => {
      const x = flow.advance(columnRange(X, j, j + 1), time).data;
      return [time, dot(row(H, i), x) / final, dot(row(H, p + i), x) / final];
    };
    info[i][j] = locate(watch, final, exact, dt);
  }
  return { info, settled: true };
}
