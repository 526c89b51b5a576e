/**
 * Algorithm 3 of Aliyev, Mehrmann and Mengi: minimises the squared Hermitian distance η² over an interval. Each point
 * tried gives a parabola of curvature γ that lies below η², and the next point is the lowest of their upper envelope.
 * The answer is global only if γ really bounds the second derivative from below.
 */
import { indexOfMinimum, linspace, minimum, sum } from '../../linalg/vector';
import type { DenseLoop } from './dense-loop';
import { hermitian } from './distance';
import { TOLERANCE, type Interval, type Worst } from './level-set';

interface Support {
  frequency: number;
  value: number;
  slope: number;
  /** No Hermitian Δ puts a pole here. */
  isInfinite: boolean;
}

/** η is infinite on whole stretches, so η² is capped at this multiple of the least value so far. */
const CAP = 10;
/** The paper starts from one point. The cap needs a finite value and hides narrow dips, so we start from these and the resonances. */
const FIRST_POINTS = 17;
const MAX_POINTS = 20_000;

/** Where two neighbours' parabolas meet, and how high. They differ by a straight line. */
function lowestBetween(left: Support, right: Support, curvature: number): { frequency: number; bound: number } {
  const h = right.frequency - left.frequency;
  // η can fall right up to a frequency where it jumps to infinity. Only the finite side knows how far, so bisect.
  if (left.isInfinite !== right.isInfinite && h > 1e-13 * Math.abs(right.frequency)) {
    const [{ value, slope }, reach] = left.isInfinite ? [right, -h] : [left, h];
    return { frequency: left.frequency + h / 2, bound: value + Math.min(0, slope * reach + (curvature * h * h) / 2) };
  }
  const x =
    (right.value - left.value - right.slope * h + (curvature * h * h) / 2) / (left.slope - right.slope + curvature * h);
  if (x > 0 && x < h && h > 1e-13 * Math.abs(right.frequency))
    return { frequency: left.frequency + x, bound: left.value + left.slope * x + (curvature * x * x) / 2 };
  // They do not meet in between only where the curvature is violated, as at the cap's edge: then trust the values alone.
  const sag = h > 1e-9 * Math.abs(right.frequency) ? (curvature * h * h) / 8 : 0;
  return { frequency: left.frequency + h / 2, bound: Math.min(left.value, right.value) + sag };
}

export function minimizeUnderParabolas(
  loop: DenseLoop,
  [from, to]: Interval,
  curvature: number,
  progress: (fraction: number) => void,
): Worst & { visited: number[] } {
  const squaredDistance = (w: number): number => hermitian.gainOf(loop.at(w)).gain ** -2;
  const first = Array.from(linspace(from, to, FIRST_POINTS));
  const scouted = [
    ...first,
    ...loop.poles.flatMap(({ re, im }) => [im + re, im, im - re]).filter((w) => w > from && w < to),
  ].sort((a, b) => a - b);
  const values = scouted.map(squaredDistance);
  let best = { frequency: scouted[indexOfMinimum(values)], value: minimum(values) };
  if (best.value === Infinity)
    return { gain: 0, frequency: 0, iterations: scouted.length, converged: false, visited: scouted };
  const supportAt = (frequency: number, exact: number = squaredDistance(frequency)): Support => {
    if (exact < best.value) best = { frequency, value: exact };
    const cap = CAP * best.value;
    if (exact >= cap) return { frequency, value: cap, slope: 0, isInfinite: exact === Infinity };
    const h = 1e-7 * Math.max(Math.abs(frequency), 1e-3 * (to - from));
    const slopes = [h, -h].map((step) => (squaredDistance(frequency + step) - exact) / step).filter(Number.isFinite);
    return { frequency, value: exact, slope: sum(slopes) / (slopes.length || 1), isInfinite: false };
  };
  const supports = scouted.map((w, k) => supportAt(w, values[k]));
  const gaps = supports.slice(1).map((right, k) => lowestBetween(supports[k], right, curvature));
  for (;;) {
    const k = indexOfMinimum(gaps.map(({ bound }) => bound));
    const converged = best.value - gaps[k].bound <= TOLERANCE * best.value;
    if (converged || supports.length >= MAX_POINTS) {
      return {
        gain: best.value ** -0.5,
        frequency: best.frequency,
        iterations: supports.length,
        converged,
        visited: supports.map(({ frequency }) => frequency),
      };
    }
    const next = supportAt(gaps[k].frequency);
    gaps.splice(k, 1, lowestBetween(supports[k], next, curvature), lowestBetween(next, supports[k + 1], curvature));
    supports.splice(k + 1, 0, next);
    progress(supports.length / (supports.length + 1000));
  }
}
