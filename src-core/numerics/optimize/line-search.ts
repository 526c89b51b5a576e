/** Step lengths along a descent direction. Nocedal and Wright, "Numerical Optimization", 2006, chapter 3. */
import { EPSILON } from '../../linalg/types';
import { addScaledInPlace, dot, type Vector } from '../../linalg/vector';

export interface Evaluation {
  /** Infinite outside the function's domain; the gradient is then not read. */
  value: number;
  gradient: Float64Array;
}

export type Objective = (x: Float64Array) => Evaluation;

export interface Point extends Evaluation {
  x: Float64Array;
}

/** The usual share of the first-order decrease that a step has to deliver. */
const SUFFICIENT_DECREASE = 1e-4;
/** Enough to shrink or stretch a step by twenty decades. */
const MAX_TRIALS = 60;

/** x + step × direction. */
export function stepFrom(x: Float64Array, step: number, direction: Vector): Float64Array {
  const moved = x.slice();
  addScaledInPlace(moved, step, direction);
  return moved;
}

interface Trial {
  step: number;
  slope: number;
  point: Point;
}

/** The minimum of the cubic through two trials, kept away from both. */
function interpolate(low: Trial, high: Trial): number {
  const width = high.step - low.step;
  const a = low.slope * width;
  const b = high.slope * width;
  const mean = a + b - 3 * (high.point.value - low.point.value);
  const root = Math.sqrt(mean * mean - a * b);
  const share = 1 - (b + root - mean) / (b - a + 2 * root);
  return low.step + width * (Number.isFinite(share) ? Math.min(0.9, Math.max(0.05, share)) : 0.25);
}

/**
 * A point that meets the strong Wolfe conditions, by bracketing and cubic fits: its slope is at most `flatness` times
 * the first in size. Failing that, the lowest point met; null if there is none below `from`.
 */
export function wolfeSearch(
  objective: Objective,
  from: Point,
  direction: Float64Array,
  firstStep: number,
  flatness: number,
): { point: Point; step: number } | null {
  const descent = dot(from.gradient, direction);
  if (!(descent < 0)) return null;
  let low: Trial = { step: 0, slope: descent, point: from };
  let high: Trial | undefined;
  for (let count = 0, step = firstStep; count < MAX_TRIALS; count++) {
    const x = stepFrom(from.x, step, direction);
    const point = { x, ...objective(x) };
    const trial = { step, point, slope: Number.isFinite(point.value) ? dot(point.gradient, direction) : NaN };
    if (point.value <= from.value + SUFFICIENT_DECREASE * step * descent && point.value < low.point.value) {
      if (Math.abs(trial.slope) <= -flatness * descent) return trial;
      if (trial.slope * (high ? high.step - low.step : 1) >= 0) high = low;
      low = trial;
    } else high = trial;
    if (high && Math.abs((high.step - low.step) * descent) <= EPSILON * Math.abs(from.value)) break;
    step = high ? interpolate(low, high) : 4 * step;
  }
  return low.step > 0 ? low : null;
}

/**
 * Armijo's rule: the first of the steps 1, `shrink`, `shrink`², ... whose value is at most `reference` + `share` × step
 * × `slope`. `attempt` gives null outside the domain. Null once the decrease to expect is lost in rounding.
 */
export function backtrack<Outcome extends { value: number }>(
  attempt: (step: number) => Outcome | null,
  reference: number,
  slope: number,
  shrink: number = 0.5,
  share: number = SUFFICIENT_DECREASE,
): Outcome | null {
  for (let count = 0, step = 1; count < MAX_TRIALS; count++, step *= shrink) {
    const outcome = attempt(step);
    if (outcome && outcome.value <= reference + share * step * slope) return outcome;
    if (!(-step * slope > EPSILON * Math.abs(reference))) break;
  }
  return null;
}
