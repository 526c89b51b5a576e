/**
 * The events of one channel's step response: its rise, its settling and its extremes. As the
 * samples of a fine trace go by, the few intervals in which each event may lie are kept; root
 * finding on the exact response then locates it. In discrete time the samples are the response,
 * their difference is its slope, and times count samples.
 */
import { findRoot } from '../../../numerics/scalar-search';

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

/** The error starts at -1 only to rounding, so a dip counts as undershoot beyond this. */
const MIN_UNDERSHOOT = 1e-11;
/** The rise time runs between these shares of the final value. */
export const RISE_LEVELS = [0.1, 0.9];
/** Events are located to this share of their time. */
const TIME_TOLERANCE = 1e-11;

export interface StepSample {
  time: number;
  /** r - 1, where r is the response over its final value. */
  error: number;
  slope: number;
}

/** Two neighbouring samples, with the least and the greatest error that may lie between them. */
interface Interval {
  from: StepSample;
  to: StepSample;
  low: number;
  high: number;
}

function intervalOf(from: StepSample, to: StepSample): Interval {
  const low = Math.min(from.error, to.error);
  const high = Math.max(from.error, to.error);
  if (!(from.slope * to.slope < 0)) return { from, to, low, high };
  // At this resolution an extreme is nearly a parabola, whose excess is at most half of this.
  const excess = (to.time - from.time) * Math.min(Math.abs(from.slope), Math.abs(to.slope));
  return from.slope > 0 ? { from, to, low, high: high + excess } : { from, to, low: low - excess, high };
}

export class EventBrackets {
  last?: StepSample;
  /** The latest time at which the transient could still change a figure. */
  activeUntil = 0;
  peaks: Interval[] = [];
  troughs: Interval[] = [];
  /** For each of the `RISE_LEVELS`. */
  readonly rises: Interval[][] = RISE_LEVELS.map(() => []);
  /** From the last sample outside the band on. */
  readonly excursions: Interval[] = [];
  private highest = -Infinity;
  private lowest = Infinity;

  /** @param band The settling band, as a share of the final value. */
  constructor(readonly band: number) {}

  add(sample: StepSample): void {
    const { time, error } = sample;
    const interval = intervalOf(this.last ?? sample, sample);
    this.last = sample;
    for (let k = 0; k < RISE_LEVELS.length; k++) {
      const level = RISE_LEVELS[k] - 1;
      if (this.highest < level && interval.high >= level) this.rises[k].push(interval);
    }
    if (Math.abs(error) > this.band) this.excursions.length = 0;
    if (Math.max(interval.high, -interval.low) > this.band) this.excursions.push(interval);
    // Sifting only at a new record keeps the thousands of nearly equal peaks of a lightly damped mode cheap.
    if (error > this.highest) {
      this.highest = error;
      this.peaks = this.peaks.filter(({ high }) => high >= this.highest);
    }
    if (error < this.lowest) {
      this.lowest = error;
      this.troughs = this.troughs.filter(({ low }) => low <= this.lowest);
    }
    if (Math.abs(error) > this.negligible()) this.activeUntil = time;
    if (interval.high >= this.highest) this.peaks.push(interval);
    if (interval.low <= this.lowest) this.troughs.push(interval);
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

/** The response between the samples of the trace. */
export interface ExactResponse {
  at(time: number): StepSample;
  dt?: number;
}

/** When the error, or the slope, passes `level` between two samples. */
function crossingTime(
  exact: ExactResponse,
  a: StepSample,
  b: StepSample,
  part: 'error' | 'slope',
  level: number,
): number {
  const excess = (time: number): number => exact.at(time)[part] - level;
  if (exact.dt) return firstSample((k) => excess(k) * (a[part] - level) <= 0, a.time, b.time);
  return findRoot(excess, a.time, b.time, TIME_TOLERANCE * b.time, a[part] - level, b[part] - level);
}

/**
 * The ends of an interval, and between them its extreme, so that the response is monotone from each
 * to the next.
 */
function monotonePieces(exact: ExactResponse, { from, to }: Interval): StepSample[] {
  const turns = from.slope * to.slope < 0;
  const hasInterior = !exact.dt || to.time - from.time > 1;
  return turns && hasInterior ? [from, exact.at(crossingTime(exact, from, to, 'slope', 0)), to] : [from, to];
}

function timeOfRise(exact: ExactResponse, intervals: Interval[], level: number): number {
  for (const interval of intervals) {
    const samples = monotonePieces(exact, interval);
    const at = samples.findIndex(({ error }) => error >= level - 1);
    if (at === 0) return samples[0].time;
    if (at > 0) return crossingTime(exact, samples[at - 1], samples[at], 'error', level - 1);
  }
  throw new Error('A step response never rose');
}

function timeOfSettling(exact: ExactResponse, { excursions, band }: EventBrackets): number {
  for (const interval of excursions.toReversed()) {
    const samples = monotonePieces(exact, interval);
    const at = samples.findLastIndex(({ error }) => Math.abs(error) > band);
    if (at >= 0) return crossingTime(exact, samples[at], samples[at + 1], 'error', Math.sign(samples[at].error) * band);
  }
  return 0;
}

/** The highest sample in these intervals, or with the sign -1 the lowest. */
function extremeOf(exact: ExactResponse, intervals: Interval[], sign: 1 | -1): StepSample {
  const samples = intervals.flatMap((interval) => monotonePieces(exact, interval));
  return samples.reduce((best, sample) => (sign * sample.error > sign * best.error ? sample : best));
}

/** The step figures, once `brackets` has seen the whole transient. */
export function locateEvents(brackets: EventBrackets, exact: ExactResponse, finalValue: number): StepInfo {
  const [riseStart, riseEnd] = RISE_LEVELS.map((level, k) => timeOfRise(exact, brackets.rises[k], level));
  const settlingTime = timeOfSettling(exact, brackets);
  const mayOvershoot = brackets.peaks.some(({ high }) => high > MIN_OVERSHOOT);
  const peak = mayOvershoot ? extremeOf(exact, brackets.peaks, 1) : undefined;
  const overshoots = peak !== undefined && peak.error > MIN_OVERSHOOT;
  const trough = extremeOf(exact, brackets.troughs, -1);
  const dip = -1 - trough.error;
  const undershoots = dip > MIN_UNDERSHOOT;
  const unit = exact.dt ?? 1;
  return {
    finalValue,
    riseStart: riseStart * unit,
    riseTime: (riseEnd - riseStart) * unit,
    settlingTime: settlingTime * unit,
    overshoot: overshoots ? 100 * peak.error : 0,
    peakTime: overshoots ? peak.time * unit : null,
    undershoot: undershoots ? 100 * dip : 0,
    undershootTime: undershoots ? trough.time * unit : null,
  };
}
