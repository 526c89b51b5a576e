/**
 * Follows the closed-loop poles as the gain rises. Each step predicts the poles from their last
 * motion, pairs the new ones with the prediction, and is halved until every move is under 5 % and
 * no pairing is in doubt. When the work allowed for pairings runs out, the nearest pairing is taken
 * and `hasGuessed` says so. O(n²) a step.
 */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { pairByDistance } from '../../../numerics/assignment';
import { polesAtGain } from '../loop/closed-loop';
import type { OpenLoop } from '../loop/open-loop';
import { logValueAt } from '../roots/factored';
import { dcPoint } from '../roots/poles';

/** The closed-loop poles at one gain. */
export interface LocusPoint {
  gain: number;
  /** In the order of the branches. */
  poles: Complex[];
}

export interface LocusScales {
  /** 0, or 1 in discrete time. */
  centre: Complex;
  /** The distances from the centre of the nearest open-loop root that is not on it, and of the farthest. */
  nearest: number;
  farthest: number;
}

/** Just under the 5 % of its `localScale` that a pole may move between two recorded gains. */
export const MAX_MOVE = 0.049;
/** Of the farthest root, or of the unit circle: a root nearer to the centre is on it, but for rounding. */
const AT_CENTRE = 1e-12;
/** Branches nearer than this share of their scale are at a break point, where any pairing is right. */
const MEETING = 1e-5;
/** Around the gain at which a pole passes through infinity, this share of it is stepped over. */
const SINGULAR_GAP = 1e-3;
/**
 * No step is small enough to follow rounding, so the halving ends at this share of the gain, or
 * after so many.
 */
const MIN_STEP = 1e-13;
/** See `MIN_STEP`. It matters at the gain 0, of which no step is a share. */
const MAX_HALVINGS = 60;
/** The most by which one step may exceed the last. */
const MAX_STEP_GROWTH = 4;
/**
 * The trials, times the square of the order, after which a step is no longer halved to settle a
 * pairing: some seconds.
 */
const PAIRING_BUDGET = 4e7;

export function locusScales(roots: readonly Complex[], dt?: number): LocusScales {
  const centre = dcPoint(dt);
  const distances = roots.map((root) => complex.distance(root, centre));
  const rounding = AT_CENTRE * maximum([dt ? 1 : 0, ...distances]);
  const offCentre = distances.filter((distance) => distance > rounding);
  if (offCentre.length === 0) return { centre, nearest: 1, farthest: 1 };
  return { centre, nearest: minimum(offCentre), farthest: maximum(offCentre) };
}

/** The length against which a pole's move is judged. */
export function localScale(pole: Complex, { centre, nearest }: LocusScales): number {
  return Math.max(complex.distance(pole, centre), nearest);
}

/** The largest move of any branch, relative to its `localScale`. */
export function largestMove(from: LocusPoint, to: LocusPoint, scales: LocusScales): number {
  const moves = from.poles.map((pole, k) => complex.distance(pole, to.poles[k]) / localScale(pole, scales));
  return maximum([0, ...moves]);
}

/** Whether some pole is so far from its prediction that another pole could as well be the one. */
function isPairingDoubtful(predicted: Complex[], poles: Complex[], scales: LocusScales): boolean {
  return poles.some((pole, k) => {
    const miss = complex.distance(pole, predicted[k]);
    const meeting = MEETING * localScale(pole, scales);
    const isRival = (other: Complex): boolean => {
      const distance = complex.distance(pole, other);
      return distance > meeting && distance < 3 * miss;
    };
    return miss > meeting && poles.some(isRival);
  });
}

/**
 * A gain at which no branch has got far: kL is at most 1 on a small circle around each pole, and
 * for an improper loop on a large one, outside which its further branches then lie.
 */
function openingGain(loop: OpenLoop, scales: LocusScales): number {
  const form = loop.factored();
  const onCircle = (centre: Complex, radius: number): Complex => complex.add(centre, complex.polar(radius, 1));
  const points = form.poles.map((pole) => onCircle(pole, (MAX_MOVE / 2) * localScale(pole, scales)));
  if (loop.isImproper) points.push(onCircle(scales.centre, 10 * scales.farthest));
  const gain = Math.exp(-maximum(points.map((s) => logValueAt(form, s).re)));
  return gain < Infinity ? Math.max(gain, 1e-300) : 1;
}

export class BranchFollower {
  current: LocusPoint;
  /** Where a pole passes through infinity; never, unless D < 0. */
  readonly singularGain: number;
  /** Whether a pairing in doubt was accepted, because the work allowed for settling it had run out. */
  hasGuessed = false;
  private work = 0;
  private previous?: LocusPoint;
  private step: number;

  /**
   * An improper loop has branches at infinity at the gain 0, so it starts at a small gain, not
   * above `firstGain`.
   */
  constructor(
    private readonly loop: OpenLoop,
    readonly scales: LocusScales,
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

  /** Takes one step, which ends at `limit` or before it. */
  advance(limit: number): LocusPoint {
    const { current, singularGain } = this;
    const lastBeforeSingular = singularGain * (1 - SINGULAR_GAP);
    const mustCross = current.gain < singularGain && limit > singularGain;
    if (mustCross && current.gain >= lastBeforeSingular) {
      this.passThroughInfinity(Math.min(limit, 2 * singularGain - current.gain));
    } else {
      this.stepTowards(mustCross ? lastBeforeSingular : limit);
    }
    return this.current;
  }

  private predict(gain: number): Complex[] {
    const { current, previous } = this;
    if (!previous) return current.poles;
    const ratio = (gain - current.gain) / (current.gain - previous.gain);
    return current.poles.map((pole, k) => {
      const lastMove = complex.subtract(pole, previous.poles[k]);
      return complex.add(pole, complex.scale(lastMove, ratio));
    });
  }

  private stepTowards(limit: number): void {
    const { current, scales } = this;
    for (let halvings = 0; ; halvings++) {
      const gain = Math.min(current.gain + this.step, limit);
      const taken = gain - current.gain;
      const predicted = this.predict(gain);
      const found = polesAtGain(this.loop, gain, predicted);
      const next = { gain, poles: Array.from(pairByDistance(predicted, found), (k) => found[k]) };
      const move = largestMove(current, next, scales);

      this.work += current.poles.length ** 2;
      const isUnsure = move > 100 * MEETING && isPairingDoubtful(predicted, next.poles, scales);
      const canResolve = this.work <= PAIRING_BUDGET;
      if (isUnsure && !canResolve) this.hasGuessed = true;

      const isTiny = taken <= MIN_STEP * gain || halvings > MAX_HALVINGS;
      const isTooLong = move > MAX_MOVE || (isUnsure && canResolve);
      if (isTooLong && !isTiny) {
        this.step = taken / 2;
        continue;
      }

      const aimed = taken * Math.min(MAX_STEP_GROWTH, (0.8 * MAX_MOVE) / move);
      const afterTinyStep = isTiny ? 2 * taken : 0;
      const afterLimitedStep = taken < this.step ? this.step / 2 : 0;
      this.step = Math.max(aimed, afterTinyStep, afterLimitedStep);
      this.previous = current;
      this.current = next;
      return;
    }
  }

  /** Seen from a point far out, the pole that leaves through infinity is next to the one that comes back. */
  private passThroughInfinity(gain: number): void {
    const viewpoint = complex.polar(3 * this.scales.farthest + 1, 1);
    const inverted = (pole: Complex): Complex => complex.divide(complex.of(1), complex.subtract(pole, viewpoint));
    const poles = polesAtGain(this.loop, gain);
    const partners = pairByDistance(this.current.poles.map(inverted), poles.map(inverted));
    this.step = gain - this.current.gain;
    this.current = { gain, poles: Array.from(partners, (k) => poles[k]) };
    this.previous = undefined;
  }
}
