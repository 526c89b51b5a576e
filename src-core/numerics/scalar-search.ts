/**
 * Roots and minima of a function of one variable. Brent, "Algorithms for Minimization without
 * Derivatives", 1973.
 */
import { EPSILON } from '../linalg/types';

/** The least step from x that the tolerance and rounding leave meaningful. */
const leastStep = (x: number, tolerance: number): number =>
  2 * EPSILON * Math.abs(x) + tolerance / 2 + Number.MIN_VALUE;

/**
 * A root between a and b, where f has opposite signs, to within `tolerance` plus rounding. Inverse
 * quadratic interpolation guarded by bisection (chapter 4), so it always ends. Pass `fa` and `fb`
 * if they are known.
 */
export function findRoot(
  f: (x: number) => number,
  a: number,
  b: number,
  tolerance: number = 0,
  fa: number = f(a),
  fb: number = f(b),
): number {
  // In Brent's letters: b is the best point, a the one before it, and the root lies between b and c.
  let c = a;
  let fc = fa;
  let step = b - a;
  let earlierStep = step;
  for (;;) {
    if (Math.abs(fc) < Math.abs(fb)) {
      a = b;
      fa = fb;
      b = c;
      fb = fc;
      c = a;
      fc = fa;
    }
    const least = leastStep(b, tolerance);
    const half = (c - b) / 2;
    if (!(Math.abs(half) > least) || fb === 0) return b;

    let trial = NaN;
    if (Math.abs(earlierStep) >= least && Math.abs(fa) > Math.abs(fb)) {
      const s = fb / fa;
      const q = fa / fc;
      const r = fb / fc;
      if (a === c) trial = (2 * half * s) / (s - 1);
      else trial = (-s * (2 * half * q * (q - r) - (b - a) * (r - 1))) / ((q - 1) * (r - 1) * (s - 1));
    }
    const staysInside = trial / half >= 0 && Math.abs(trial) < 1.5 * Math.abs(half) - least / 2;
    const isAccepted = staysInside && Math.abs(trial) < Math.abs(earlierStep) / 2;
    earlierStep = isAccepted ? step : half;
    step = isAccepted ? trial : half;

    a = b;
    fa = fb;
    b += Math.abs(step) > least ? step : Math.sign(half) * least;
    fb = f(b);
    const isOnSideOfC = fb > 0 ? fc > 0 : !(fc > 0);
    if (isOnSideOfC) {
      c = a;
      fc = fa;
      step = b - a;
      earlierStep = step;
    }
  }
}

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

interface Evaluation {
  x: number;
  value: number;
}

/** The step from the best point to the vertex of the parabola through all three. */
function parabolicStep(best: Evaluation, second: Evaluation, third: Evaluation): number {
  const r = (best.x - second.x) * (best.value - third.value);
  const q = (best.x - third.x) * (best.value - second.value);
  return ((best.x - third.x) * q - (best.x - second.x) * r) / (2 * (r - q));
}

/**
 * A local minimum in [a, b], located to within `tolerance` plus rounding and no higher than f at
 * `start`. Parabolas guarded by golden sections (chapter 5), so it always ends.
 */
export function findMinimum(
  f: (x: number) => number,
  a: number,
  b: number,
  tolerance: number = 1e-8 * (b - a),
  start: number = a + GOLDEN_SECTION * (b - a),
): Evaluation {
  let best: Evaluation = { x: start, value: f(start) };
  let second = best;
  let third = best;
  let step = 0;
  let earlierStep = 0;
  for (;;) {
    const { x } = best;
    const middle = (a + b) / 2;
    const least = leastStep(x, tolerance);
    if (!(Math.abs(x - middle) > 2 * least - (b - a) / 2)) return best;

    const trial = parabolicStep(best, second, third);
    const isShrinking = Math.abs(earlierStep) > least && Math.abs(trial) < Math.abs(earlierStep) / 2;
    if (isShrinking && x + trial > a && x + trial < b) {
      const isNearEnd = Math.min(x + trial - a, b - x - trial) < 2 * least;
      const inwards = x < middle ? least : -least;
      earlierStep = step;
      step = isNearEnd ? inwards : trial;
    } else {
      earlierStep = (x < middle ? b : a) - x;
      step = GOLDEN_SECTION * earlierStep;
    }

    const shortest = step > 0 ? least : -least;
    const u = x + (Math.abs(step) >= least ? step : shortest);
    const next = { x: u, value: f(u) };
    if (next.value <= best.value) {
      if (u < x) b = x;
      else a = x;
      third = second;
      second = best;
      best = next;
      continue;
    }
    if (u < x) a = u;
    else b = u;
    if (next.value <= second.value || second.x === x) {
      third = second;
      second = next;
    } else if (next.value <= third.value || third.x === x || third.x === second.x) {
      third = next;
    }
  }
}
