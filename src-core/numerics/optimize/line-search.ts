/**
 * Step lengths along a descent direction. Nocedal and Wright, "Numerical Optimization", 2006,
 * chapter 3.
 */
import { EPSILON } from '../../linalg/types';
import { addScaledInPlace, dot, type Vector } from '../../linalg/vector';

export interface Evaluation {
  /** Infinite outside the function's domain; the gradient is then not read. */
  value: number;
  gradient: Float64Array;
}

export type Objective = (x: Float64Array) => Evaluation;

export interface EvaluatedPoint extends Evaluation {
  x: Float64Array;
}

/** The usual share of the first-order decrease that a step has to deliver. */
const SUFFICIENT_DECREASE = 1e-4;
/** Enough to shrink or stretch a step by twenty decades. */
const MAX_TRIALS = 60;
/** Until a minimum is bracketed, each trial step is this many times the last. */
const EXPANSION = 4;
/**
 * Where in the bracket the next trial may lie, from its lower end, and where it lies if the cubic
 * has no minimum.
 */
const MIN_SHARE = 0.05;
const MAX_SHARE = 0.9;
const FALLBACK_SHARE = 0.25;

export function evaluateAt(objective: Objective, x: Float64Array): EvaluatedPoint {
  return { x, ...objective(x) };
}

/** x + step × direction. */
export function stepFrom(x: Float64Array, step: number, direction: Vector): Float64Array {
  const moved = x.slice();
  addScaledInPlace(moved, step, direction);
  return moved;
}

interface Trial {
  step: number;
  /** The derivative along the direction. */
  slope: number;
  point: EvaluatedPoint;
}

/** The minimum of the cubic through two trials, kept away from both. */
function interpolate(low: Trial, high: Trial): number {
  const width = high.step - low.step;
  const a = low.slope * width;
  const b = high.slope * width;
  const mean = a + b - 3 * (high.point.value - low.point.value);
  const root = Math.sqrt(mean * mean - a * b);
  const share = 1 - (b + root - mean) / (b - a + 2 * root);
  const safeShare = Number.isFinite(share) ? Math.min(MAX_SHARE, Math.max(MIN_SHARE, share)) : FALLBACK_SHARE;
  return low.step + width * safeShare;
}

/**
 * A point that meets the strong Wolfe conditions, by bracketing and cubic fits: its slope is at
 * most `flatness` times the first in size. Failing that, the lowest point met; null if there is
 * none below `from`.
 */
export function wolfeSearch(
  objective: Objective,
  from: EvaluatedPoint,
  direction: Float64Array,
  firstStep: number,
  flatness: number,
): { point: EvaluatedPoint; step: number } | null {
  const firstSlope = dot(from.gradient, direction);
  if (!(firstSlope < 0)) return null;

  // The ends of the bracket are named by their values: `low` is the lowest point met, and may be
  // the longer step.
  let low: Trial = { step: 0, slope: firstSlope, point: from };
  let high: Trial | undefined;
  let step = firstStep;
  for (let count = 0; count < MAX_TRIALS; count++) {
    const point = evaluateAt(objective, stepFrom(from.x, step, direction));
    const slope = Number.isFinite(point.value) ? dot(point.gradient, direction) : NaN;
    const trial = { step, point, slope };
    const decreasesEnough = point.value <= from.value + SUFFICIENT_DECREASE * step * firstSlope;
    if (decreasesEnough && point.value < low.point.value) {
      if (Math.abs(slope) <= -flatness * firstSlope) return trial;
      const towardsHigh = high ? high.step - low.step : 1;
      if (slope * towardsHigh >= 0) high = low;
      low = trial;
    } else {
      high = trial;
    }
    const isLostInRounding = high && Math.abs((high.step - low.step) * firstSlope) <= EPSILON * Math.abs(from.value);
    if (isLostInRounding) break;
    step = high ? interpolate(low, high) : EXPANSION * step;
  }
  return low.step > 0 ? low : null;
}

/**
 * Armijo's rule: the first of the steps 1, `shrink`, `shrink`², ... whose value is at most
 * `reference` + `share` × step × `slope`. `attempt` gives null outside the domain. Null once the
 * decrease to expect is lost in rounding.
 */
export function backtrack<Outcome extends { value: number }>(
  attempt: (step: number) => Outcome | null,
  reference: number,
  slope: number,
  shrink: number = 0.5,
  share: number = SUFFICIENT_DECREASE,
): Outcome | null {
  let step = 1;
  for (let count = 0; count < MAX_TRIALS; count++) {
    const outcome = attempt(step);
    if (outcome && outcome.value <= reference + share * step * slope) return outcome;
    if (!(-step * slope > EPSILON * Math.abs(reference))) break;
    step *= shrink;
  }
  return null;
}
