/** Roots and minima of a function of one variable. Brent, "Algorithms for Minimization without Derivatives", 1973. */
import { EPSILON } from '../linalg/types';

/**
 * A root between a and b, where f has opposite signs, to within `tolerance` plus rounding. Inverse quadratic
 * interpolation guarded by bisection (chapter 4). Pass `fa` and `fb` if they are known.
 */
export function findRoot(
  f: (x: number) => number,
  a: number,
  b: number,
  tolerance: number = 0,
  fa: number = f(a),
  fb: number = f(b),
): number {
  let c = a;
  let fc = fa;
  let step = b - a;
  let earlierStep = step;
  for (;;) {
    if (Math.abs(fc) < Math.abs(fb)) [a, b, c, fa, fb, fc] = [b, c, b, fb, fc, fb];
    const least = 2 * EPSILON * Math.abs(b) + tolerance / 2 + Number.MIN_VALUE;
    const half = (c - b) / 2;
    if (!(Math.abs(half) > least) || fb === 0) return b;
    let trial = NaN;
    if (Math.abs(earlierStep) >= least && Math.abs(fa) > Math.abs(fb)) {
      const s = fb / fa;
      const q = fa / fc;
      const r = fb / fc;
      trial =
        a === c
          ? (2 * half * s) / (s - 1)
          : (-s * (2 * half * q * (q - r) - (b - a) * (r - 1))) / ((q - 1) * (r - 1) * (s - 1));
    }
    const inside = trial / half >= 0 && Math.abs(trial) < 1.5 * Math.abs(half) - least / 2;
    [earlierStep, step] = inside && Math.abs(trial) < Math.abs(earlierStep) / 2 ? [step, trial] : [half, half];
    [a, fa] = [b, fb];
    b += Math.abs(step) > least ? step : Math.sign(half) * least;
    fb = f(b);
    if (fb > 0 === fc > 0) [c, fc, step, earlierStep] = [a, fa, b - a, b - a];
  }
}

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/**
 * A local minimum in [a, b], located to within `tolerance` plus rounding and no higher than f at `start`. Parabolas
 * guarded by golden sections (chapter 5).
 */
export function findMinimum(
  f: (x: number) => number,
  a: number,
  b: number,
  tolerance: number = 1e-8 * (b - a),
  start: number = a + GOLDEN_SECTION * (b - a),
): { x: number; value: number } {
  let x = start;
  let w = start;
  let v = start;
  let fx = f(x);
  let fw = fx;
  let fv = fx;
  let step = 0;
  let earlierStep = 0;
  for (;;) {
    const middle = (a + b) / 2;
    const least = 2 * EPSILON * Math.abs(x) + tolerance / 2 + Number.MIN_VALUE;
    if (!(Math.abs(x - middle) > 2 * least - (b - a) / 2)) return { x, value: fx };
    const r = (x - w) * (fx - fv);
    const q = (x - v) * (fx - fw);
    const trial = ((x - v) * q - (x - w) * r) / (2 * (r - q));
    if (
      Math.abs(earlierStep) > least &&
      Math.abs(trial) < Math.abs(earlierStep) / 2 &&
      x + trial > a &&
      x + trial < b
    ) {
      const nearEnd = Math.min(x + trial - a, b - x - trial) < 2 * least;
      [earlierStep, step] = [step, nearEnd ? (x < middle ? least : -least) : trial];
    } else {
      earlierStep = (x < middle ? b : a) - x;
      step = GOLDEN_SECTION * earlierStep;
    }
    const u = x + (Math.abs(step) >= least ? step : step > 0 ? least : -least);
    const fu = f(u);
    if (fu <= fx) {
      [a, b] = u < x ? [a, x] : [x, b];
      [v, fv, w, fw, x, fx] = [w, fw, x, fx, u, fu];
    } else {
      [a, b] = u < x ? [u, b] : [a, u];
      if (fu <= fw || w === x) [v, fv, w, fw] = [w, fw, u, fu];
      else if (fu <= fv || v === x || v === w) [v, fv] = [u, fu];
    }
  }
}
