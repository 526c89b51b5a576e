/**
 * Follows the closed-loop poles as the gain rises. Each step predicts the poles from their last motion, pairs the new
 * ones with the prediction, and is halved until every move is small and no pairing is in doubt. O(n²) a step.
 */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { pairByDistance } from '../../../numerics/assignment';
import { polesAtGain } from '../loop/closed-loop';
import type { Loop } from '../loop/open-loop';
import { logValueAt } from '../roots/factored';

export interface Station {
  gain: number;
  /** In the order of the branches. */
  poles: Complex[];
}

export interface Scales {
  /** 0, or 1 in discrete time. */
  centre: Complex;
  /** The distances from the centre of the nearest open-loop root that is not on it, and of the farthest. */
  nearest: number;
  farthest: number;
}

/** Of the farthest root, or of the unit circle: a root nearer to the centre is on it, but for rounding. */
const AT_CENTRE = 1e-12;

export function scalesOf(roots: readonly Complex[], dt?: number): Scales {
  const centre = complex.of(dt ? 1 : 0);
  const all = roots.map((root) => complex.distance(root, centre));
  const sizes = all.filter((size) => size > AT_CENTRE * maximum([dt ? 1 : 0, ...all]));
  return sizes.length > 0
    ? { centre, nearest: minimum(sizes), farthest: maximum(sizes) }
    : { centre, nearest: 1, farthest: 1 };
}

/** The length against which a pole's move is judged. */
export const reach = (pole: Complex, { centre, nearest }: Scales): number =>
  Math.max(complex.distance(pole, centre), nearest);

export function largestMove(from: Station, to: Station, scales: Scales): number {
  return maximum([0, ...from.poles.map((pole, k) => complex.distance(pole, to.poles[k]) / reach(pole, scales))]);
}

/** Just under the 5 % of its reach that a pole may move between two recorded gains. */
export const LARGEST_MOVE = 0.049;
/** Branches nearer than this share of their reach are at a break point, where any pairing is right. */
const MEETING = 1e-5;
/** Around the gain at which a pole passes through infinity, this share of it is stepped over. */
const LEAP = 1e-3;
const MAX_HALVINGS = 60;
/** The trials, times the square of the order, after which a step is no longer halved to settle a pairing: some seconds. */
const PAIRING_BUDGET = 4e7;

function isDoubtful(predicted: Complex[], poles: Complex[], scales: Scales): boolean {
  return poles.some((pole, k) => {
    const miss = complex.distance(pole, predicted[k]);
    const floor = MEETING * reach(pole, scales);
    return (
      miss > floor &&
      poles.some((other) => complex.distance(pole, other) > floor && complex.distance(pole, other) < 3 * miss)
    );
  });
}

/**
 * A gain at which no branch has got far: kL is at most 1 on a small circle around each pole, and for an improper loop
 * on a large one, outside which its further branches then lie.
 */
function openingGain(loop: Loop, scales: Scales): number {
  const form = loop.factored();
  const points = form.poles.map((pole) =>
    complex.add(pole, complex.polar((LARGEST_MOVE / 2) * reach(pole, scales), 1)),
  );
  if (loop.isImproper) points.push(complex.add(scales.centre, complex.polar(10 * scales.farthest, 1)));
  const gain = Math.exp(-maximum(points.map((s) => logValueAt(form, s).re)));
  return gain < Infinity ? Math.max(gain, 1e-300) : 1;
}

export class Follower {
  current: Station;
  /** Where a pole passes through infinity; never, unless D < 0. */
  readonly singularGain: number;
  /** Whether a pairing in doubt was accepted, because the work allowed for settling it had run out. */
  hasGuessed = false;
  private work = 0;
  private previous?: Station;
  private step: number;

  /** An improper loop has branches at infinity at the gain 0, so it starts at a small gain, not above `firstGain`. */
  constructor(
    private readonly loop: Loop,
    private readonly scales: Scales,
    firstGain: number = Infinity,
  ) {
    const [feedthrough] = loop.system.D.data;
    this.singularGain = feedthrough < 0 ? -1 / feedthrough : Infinity;
    this.step = openingGain(loop, scales);
    const gain = Math.min(this.step, firstGain);
    this.current = loop.isImproper
      ? { gain, poles: polesAtGain(loop, gain) }
      : { gain: 0, poles: loop.factored().poles };
  }

  private predict(gain: number): Complex[] {
    const { current, previous } = this;
    if (!previous) return current.poles;
    const ratio = (gain - current.gain) / (current.gain - previous.gain);
    return current.poles.map((pole, k) =>
      complex.add(pole, complex.scale(complex.subtract(pole, previous.poles[k]), ratio)),
    );
  }

  /** Seen from a point far out, the pole that leaves through infinity is next to the one that comes back. */
  private leap(gain: number): void {
    const viewpoint = complex.polar(3 * this.scales.farthest + 1, 1);
    const inverted = (pole: Complex): Complex => complex.divide(complex.of(1), complex.subtract(pole, viewpoint));
    const poles = polesAtGain(this.loop, gain);
    this.step = gain - this.current.gain;
    this.current = {
      gain,
      poles: Array.from(pairByDistance(this.current.poles.map(inverted), poles.map(inverted)), (k) => poles[k]),
    };
    this.previous = undefined;
  }

  /** Takes one step, which ends at `limit` or before it. */
  advance(limit: number): Station {
    const { current, singularGain, scales } = this;
    const brink = singularGain * (1 - LEAP);
    const mustCross = current.gain < singularGain && limit > singularGain;
    if (mustCross && current.gain >= brink) this.leap(Math.min(limit, 2 * singularGain - current.gain));
    // No step is small enough to follow rounding, so the halving has an end.
    for (let halvings = 0; this.current === current; halvings++) {
      const gain = Math.min(current.gain + this.step, mustCross ? brink : limit);
      const predicted = this.predict(gain);
      const found = polesAtGain(this.loop, gain, predicted);
      const next = { gain, poles: Array.from(pairByDistance(predicted, found), (k) => found[k]) };
      const move = largestMove(current, next, scales);
      const taken = gain - current.gain;
      const isTiny = gain - current.gain <= 1e-13 * gain || halvings > MAX_HALVINGS;
      this.work += current.poles.length ** 2;
      const isUnsure = move > 100 * MEETING && isDoubtful(predicted, next.poles, scales);
      const canResolve = this.work <= PAIRING_BUDGET;
      this.hasGuessed ||= isUnsure && !canResolve;
      if (!isTiny && (move > LARGEST_MOVE || (isUnsure && canResolve))) this.step = taken / 2;
      else {
        [this.previous, this.current] = [current, next];
        this.step = Math.max(
          taken * Math.min(4, (0.8 * LARGEST_MOVE) / move),
          isTiny ? 2 * taken : 0,
          taken < this.step ? this.step / 2 : 0,
        );
      }
    }
    return this.current;
  }
}
