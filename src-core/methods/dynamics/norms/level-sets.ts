/**
 * The peak gain of a system over all frequencies, by level sets: σ₁(G(jω)) = γ exactly where jω is an eigenvalue of a
 * Hamiltonian matrix. Bruinsma and Steinbuch, "A fast algorithm to compute the H∞-norm of a transfer function matrix",
 * 1990. Each peak found is polished by a local search, so one or two eigenvalue problems of order 2n usually do.
 */
import { refuse } from '../../../base/errors';
import { balance } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues, generalizedEigen } from '../../../linalg/eigen';
import { solveComplex } from '../../../linalg/lu';
import { identity, scale, scaleSides, zeros } from '../../../linalg/matrix';
import { twoNorm } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { geomspace, indexOfMaximum, maximum, sortedIndices, vectorOf, type Vector } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { findMinimum } from '../../../numerics/scalar-search';
import { toContinuous, unwarp } from '../discretization/bilinear';
import { hessenbergEvaluator, pointsAt, responseAt, type Evaluator } from '../frequency/evaluator';
import { essentialRealization } from '../realization/minimal';
import { continuousPole, findBoundaryPole, instability, naturalFrequency } from '../roots/poles';
import { balanceGramians, type Balancing } from './balancing';

/** Continuous, and real or complex. */
export type DenseSystem = Record<'A' | 'B' | 'C' | 'D', complexMatrix.Dense>;

/** Nearer than this to a singular value of D, forming the Hamiltonian matrix would lose digits, and QZ takes the pencil. */
const NEAR_FEEDTHROUGH = 1e-4;

/**
 * Rising frequencies, negative ones too, among which are all where a singular value of G(jω) equals `level`. The test
 * for the axis is loose on purpose: a false candidate costs one evaluation, a lost one a wrong answer. O(n³).
 */
export function levelCandidates({ A, B, C, D }: DenseSystem, level: number): Float64Array {
  const { adjoint, fromBlocks, multiply, frobeniusNorm, realIfPossible } = complexMatrix;
  const times = (X: complexMatrix.Dense, factor: number): complexMatrix.Dense =>
    complexMatrix.mapParts(X, (part) => scale(part, factor));
  // The level becomes 1, and B and C alike in size.
  const split = Math.sqrt(frobeniusNorm(C) / frobeniusNorm(B)) || 1;
  const weight = Number.isFinite(split) ? split : 1;
  const b = times(B, weight / Math.sqrt(level));
  const c = times(C, 1 / (weight * Math.sqrt(level)));
  const d = times(D, 1 / level);
  const free = fromBlocks([
    [A, null],
    [null, times(adjoint(A), -1)],
  ]);
  const drive = fromBlocks([
    [b, null],
    [null, times(adjoint(c), -1)],
  ]);
  const sense = fromBlocks([
    [c, null],
    [null, adjoint(b)],
  ]);
  const link = fromBlocks([
    [d, scale(identity(D.rows), -1)],
    [scale(identity(D.cols), -1), adjoint(d)],
  ]);
  let values: Complex[];
  if (Math.abs(1 - twoNorm(d)) > NEAR_FEEDTHROUGH && twoNorm(d) < 1) {
    values = eigenvalues(realIfPossible(complexMatrix.subtract(free, multiply(drive, solveComplex(link, sense)))));
  } else {
    const E = complexMatrix.realPart(
      fromBlocks([
        [identity(free.rows), null],
        [null, zeros(link.rows)],
      ]),
    );
    const pencil = fromBlocks([
      [free, drive],
      [sense, link],
    ]);
    // QZ does not balance, and a diagonal similarity leaves E as it is.
    const { scales } = balance(complexMatrix.moduli(pencil));
    const inverses = scales.map((value) => 1 / value);
    const balanced = complexMatrix.mapParts(pencil, (part) => scaleSides(inverses, part, scales));
    const { alpha, beta } = generalizedEigen(realIfPossible(balanced), E);
    values = alpha
      .map((value, k) => complex.scale(value, 1 / beta[k]))
      .filter((value) => Number.isFinite(complex.abs(value)));
  }
  const noise = 1e-6 * frobeniusNorm(A);
  const near = values.filter((value) => Math.abs(value.re) <= 1e-2 * Math.abs(value.im) + noise);
  return Float64Array.from(new Set(near.map(({ im }) => im))).sort();
}

export interface Peak {
  gain: number;
  /** May be 0, the Nyquist frequency or infinite. */
  frequency: number;
}

/** σ₁ at each frequency; infinite at a pole. */
export function gainsAt(evaluate: Evaluator, frequencies: Vector, dt?: number): Float64Array {
  const response = evaluate(pointsAt(frequencies, dt));
  return vectorOf(frequencies.length, (k) => {
    const G = responseAt(response, k);
    return Number.isFinite(complexMatrix.frobeniusNorm(G)) ? twoNorm(G) : Infinity;
  });
}

/**
 * The best of the `polished` highest local maxima of `gains` at these frequencies, each sought between its neighbours.
 * One below half of the highest is left for the level sets to find.
 */
export function highestPeak(
  gains: (frequencies: Vector) => Float64Array,
  given: readonly number[],
  polished: number = 5,
): Peak {
  const frequencies = Float64Array.from(given)
    .sort()
    .filter((w, k, all) => k === 0 || w - all[k - 1] > 1e-13 * Math.abs(w));
  const values = gains(frequencies);
  const last = values.length - 1;
  const floor = maximum(values) / 2;
  const peaks = sortedIndices(values)
    .filter((k) => !(values[k] < floor))
    .filter((k) => values[k] >= values[Math.max(k - 1, 0)] && values[k] >= values[Math.min(k + 1, last)])
    .slice(-polished)
    .map((k): Peak => {
      const from = frequencies[Math.max(k - 1, 0)];
      const to = frequencies[Math.min(k + 1, last)];
      const { x, value } = findMinimum((w) => -gains([w])[0], from, to, 1e-9 * (to - from), frequencies[k]);
      // A flat top at an end of the range should not drift off it by rounding.
      return -value > values[k] * (1 + 1e-13)
        ? { gain: -value, frequency: x }
        : { gain: values[k], frequency: frequencies[k] };
    });
  return peaks[indexOfMaximum(peaks.map(({ gain }) => gain))];
}

/** The points, with those halfway between neighbours. */
export function withMidpoints(points: Vector): number[] {
  return Array.from(points).flatMap((w, k) => (k === 0 ? [w] : [(points[k - 1] + w) / 2, w]));
}

/**
 * Where to look between crossings. A level just above |D| is crossed again only at a huge frequency, and halfway there
 * the gain is back at |D|; so a wide gap is also filled by octaves.
 */
function between(crossings: number[]): number[] {
  const octaves = crossings.slice(1).flatMap((to, k) => {
    const count = Math.ceil(Math.log2(to / crossings[k]));
    return count > 2 && count < Infinity ? Array.from(geomspace(crossings[k], to, count + 1)) : [];
  });
  return [...withMidpoints(crossings), ...octaves];
}

/** The level is raised this far above the best gain, so the answer is within it of the true peak. */
const PEAK_TOLERANCE = 2e-9;
const MAX_LEVELS = 50;
/** From this order on, it pays to drop the states that cannot move the gain before seeking level sets. */
const WORTH_TRUNCATING = 60;

/** A smaller stable system whose gain is provably within `slack` of this one's. */
function essentialPart(system: System, balancing: Balancing, slack: number): System {
  let order = balancing.minimalOrder;
  while (order > 0 && balancing.errorBound(order - 1) < slack) order--;
  return order < 0.8 * system.A.rows ? balancing.truncate(order) : system;
}

/** How many resonances the search starts from. The level sets find a higher peak elsewhere, at the cost of a round. */
const STARTS = 12;

/** The poles at whose natural frequencies the gain is highest. */
function strongest(resonances: readonly Complex[], gains: (frequencies: Vector) => Float64Array): Complex[] {
  return sortedIndices(gains(resonances.map(complex.abs)))
    .slice(-STARTS)
    .map((k) => resonances[k]);
}

export interface PeakSettings {
  /** If known. */
  poles?: readonly Complex[];
  balancing?: Balancing;
  /** Relative. */
  tolerance?: number;
  /** A gain below this is rounding, and its peak not worth certifying. */
  noise?: number;
}

/**
 * The L∞ norm of a balanced real system, which for a stable one is its H∞ norm; infinite if the inputs and outputs see
 * a pole on the stability boundary.
 */
export function peakGain(
  system: System,
  { poles = eigenvalues(system.A), balancing, tolerance = PEAK_TOLERANCE, noise = 0 }: PeakSettings = {},
): Peak {
  const { A, D, dt } = system;
  if (A.rows === 0) return { gain: twoNorm(D), frequency: 0 };
  const boundaryPole = findBoundaryPole(A, poles, dt);
  if (boundaryPole) {
    const minimal = essentialRealization(system, poles);
    return minimal.A.rows < A.rows
      ? peakGain(minimal, { tolerance, noise })
      : { gain: Infinity, frequency: naturalFrequency(boundaryPole, dt) };
  }
  const evaluate = hessenbergEvaluator(system);
  const gains = (frequencies: Vector): Float64Array => gainsAt(evaluate, frequencies, dt);
  const resonances = poles.map((pole) => continuousPole(pole, dt)).filter((s) => s.im >= 0 && Number.isFinite(s.re));
  const top = dt ? Math.PI / dt : 2 * maximum(resonances.map(complex.abs));
  const starts = strongest(resonances, gains)
    .flatMap((s) => [s.im, complex.abs(s), s.im - Math.abs(s.re), s.im + Math.abs(s.re)])
    .filter((w) => w > 0 && w < top);
  let best = highestPeak(gains, [0, top / 3, top, ...starts]);
  if (!dt && twoNorm(D) > best.gain) best = { gain: twoNorm(D), frequency: Infinity };
  if (best.gain <= noise || best.gain === Infinity) return best;
  const truncatable = A.rows >= WORTH_TRUNCATING && poles.every((pole) => instability(pole, dt) < 0);
  const image = toContinuous(
    truncatable ? essentialPart(system, balancing ?? balanceGramians(system), 0.1 * tolerance * best.gain) : system,
  );
  for (let round = 0; round < MAX_LEVELS; round++) {
    const level = best.gain * (1 + tolerance);
    const crossings = levelCandidates(image, level)
      .filter((w) => w > 0)
      .map((w) => unwarp(w, dt));
    if (crossings.length === 0) return best;
    const found = highestPeak(gains, between([0, ...crossings, dt ? top : 2 * crossings[crossings.length - 1]]));
    if (found.gain <= level) return found.gain > best.gain * (1 + 1e-13) ? found : best;
    best = found;
  }
  refuse('not-converged', 'The search for the peak gain did not converge: the response is lost in rounding errors.');
}
