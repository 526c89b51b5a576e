/**
 * Minimises the squared Hermitian distance η² over an interval, from below. Each point tried gives
 * a parabola of curvature γ that lies below η², and the next point is the lowest of their upper
 * envelope.
 *
 * The answer is global only if γ really bounds the second derivative from below. It stops when the
 * envelope is within `GAIN_TOLERANCE` of the least value, or else at `MAX_POINTS` with `converged`
 * false.
 *
 * Aliyev, Mehrmann and Mengi, "Computation of stability radii for large-scale dissipative
 * Hamiltonian systems", 2020, Algorithm 3. Three distances a point, each O(n²m) and a search of
 * O(m³) steps.
 */
import type { Context } from '../../base/context';
import { indexOfMinimum, linspace, minimum, sum } from '../../linalg/vector';
import type { DenseLoop } from './dense-loop';
import { hermitian } from './perturbation';
import { GAIN_TOLERANCE, type FrequencyInterval, type WorstFrequency } from './worst-frequency';

/** η² and its slope at one frequency. */
interface SupportPoint {
  frequency: number;
  value: number;
  slope: number;
  /** No Hermitian Δ puts a pole here. */
  isInfinite: boolean;
}

/** The lowest point of the envelope between two neighbours. */
interface EnvelopeMinimum {
  frequency: number;
  bound: number;
}

/** η is infinite on whole stretches, so η² is capped at this multiple of the least value so far. */
const CAP = 10;
/**
 * The paper starts from one point. The cap hides narrow dips, so we start from these and the
 * resonances.
 */
const EVEN_STARTS = 17;
/** A curvature that is far too cautious would otherwise never end. */
const MAX_POINTS = 20_000;
/** Neighbours that are closer than this share of their frequency are one point, to rounding. */
const MIN_GAP = 1e-13;
/** Between neighbours this close, a violated curvature no longer lowers the bound. */
const MIN_SAGGING_GAP = 1e-9;
/** The relative step of the differences that give a slope. */
const SLOPE_STEP = 1e-7;

function lowestBetween(left: SupportPoint, right: SupportPoint, curvature: number): EnvelopeMinimum {
  const h = right.frequency - left.frequency;
  const middle = left.frequency + h / 2;
  const isWide = h > MIN_GAP * Math.abs(right.frequency);
  const drop = (curvature * h * h) / 2;
  if (isWide && left.isInfinite !== right.isInfinite) {
    // η can fall right up to where it jumps to infinity. Only the finite side knows how far, so bisect.
    const finite = left.isInfinite ? right : left;
    const towardsJump = left.isInfinite ? -h : h;
    return { frequency: middle, bound: finite.value + Math.min(0, finite.slope * towardsJump + drop) };
  }

  // The two parabolas differ by a straight line, and meet this far from the left.
  const x = (right.value - left.value - right.slope * h + drop) / (left.slope - right.slope + curvature * h);
  if (isWide && x > 0 && x < h) {
    return { frequency: left.frequency + x, bound: left.value + left.slope * x + (curvature * x * x) / 2 };
  }
  // They fail to meet only where the curvature is violated, as at the cap's edge. Then the values alone count.
  const sag = h > MIN_SAGGING_GAP * Math.abs(right.frequency) ? drop / 4 : 0;
  return { frequency: middle, bound: Math.min(left.value, right.value) + sag };
}

/** Rising: even points, and each resonance with its two half-power points. */
function startsWithin({ poles }: DenseLoop, [from, to]: FrequencyInterval): number[] {
  const nearPoles = poles.flatMap(({ re, im }) => [im + re, im, im - re]);
  const inside = nearPoles.filter((w) => w > from && w < to);
  return [...linspace(from, to, EVEN_STARTS), ...inside].sort((a, b) => a - b);
}

export function minimizeOverSupports(
  loop: DenseLoop,
  range: FrequencyInterval,
  curvature: number,
  progress: Context['progress'],
): WorstFrequency {
  const [from, to] = range;
  const squaredDistance = (w: number): number => hermitian.gainOf(loop.at(w)).gain ** -2;
  const starts = startsWithin(loop, range);
  const startValues = starts.map(squaredDistance);
  let best = { frequency: starts[indexOfMinimum(startValues)], value: minimum(startValues) };
  if (best.value === Infinity) {
    return { gain: 0, frequency: 0, iterations: starts.length, converged: false, visited: starts };
  }

  /** Also updates `best`. */
  function supportAt(frequency: number, value: number): SupportPoint {
    if (value < best.value) best = { frequency, value };
    const cap = CAP * best.value;
    if (value >= cap) return { frequency, value: cap, slope: 0, isInfinite: value === Infinity };
    const h = SLOPE_STEP * Math.max(Math.abs(frequency), 1e-3 * (to - from));
    const oneSided = [h, -h].map((step) => (squaredDistance(frequency + step) - value) / step);
    const slopes = oneSided.filter(Number.isFinite);
    return { frequency, value, slope: sum(slopes) / (slopes.length || 1), isInfinite: false };
  }

  const points = starts.map((w, k) => supportAt(w, startValues[k]));
  const minima = points.slice(1).map((right, k) => lowestBetween(points[k], right, curvature));
  for (;;) {
    const k = indexOfMinimum(minima.map(({ bound }) => bound));
    const converged = best.value - minima[k].bound <= GAIN_TOLERANCE * best.value;
    if (converged || points.length >= MAX_POINTS) {
      const visited = points.map(({ frequency }) => frequency);
      return { gain: best.value ** -0.5, frequency: best.frequency, iterations: points.length, converged, visited };
    }
    const { frequency } = minima[k];
    const next = supportAt(frequency, squaredDistance(frequency));
    minima.splice(k, 1, lowestBetween(points[k], next, curvature), lowestBetween(next, points[k + 1], curvature));
    points.splice(k + 1, 0, next);
    progress(points.length / (points.length + 1000));
  }
}
