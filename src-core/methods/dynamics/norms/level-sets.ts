/**
 * The two steps of a level-set search for a peak. A singular value of G(jω) equals γ exactly where
 * jω is an eigenvalue of a Hamiltonian matrix, which gives the frequencies at a level; a local
 * search then climbs between them. Bruinsma and Steinbuch, "A fast algorithm to compute the H∞-norm
 * of a transfer function matrix", 1990.
 */
import { balance } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues, generalizedEigen } from '../../../linalg/eigen';
import { solveComplex } from '../../../linalg/lu';
import { blockDiagonal, identity, scale, scaleSides, zeros } from '../../../linalg/matrix';
import { twoNorm } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { indexOfMaximum, maximum, sortedIndices, vectorOf, type Vector } from '../../../linalg/vector';
import { findMinimum } from '../../../numerics/scalar-search';
import { pointsAt, responseAt, type Evaluator } from '../frequency/evaluator';

/** Continuous, and real or complex. */
export type DenseSystem = Record<'A' | 'B' | 'C' | 'D', complexMatrix.Dense>;

/**
 * Nearer than this to a singular value of D, forming the Hamiltonian matrix would lose digits, and
 * QZ takes the pencil.
 */
const NEAR_FEEDTHROUGH = 1e-4;

const times = (X: complexMatrix.Dense, factor: number): complexMatrix.Dense =>
  complexMatrix.mapParts(X, (part) => scale(part, factor));

/** G/level, with B and C alike in size. */
function atUnitLevel({ A, B, C, D }: DenseSystem, level: number): DenseSystem {
  const ratio = Math.sqrt(complexMatrix.frobeniusNorm(C) / complexMatrix.frobeniusNorm(B)) || 1;
  const weight = Number.isFinite(ratio) ? ratio : 1;
  return {
    A,
    B: times(B, weight / Math.sqrt(level)),
    C: times(C, 1 / (weight * Math.sqrt(level))),
    D: times(D, 1 / level),
  };
}

/** The system [G, -I; -I, G~], where G~(jω) = G(jω)^H. It is singular where a singular value of G is 1. */
function withAdjoint({ A, B, C, D }: DenseSystem): DenseSystem {
  const { adjoint, fromBlocks } = complexMatrix;
  const diagonalBlocks = (first: complexMatrix.Dense, second: complexMatrix.Dense): complexMatrix.Dense =>
    fromBlocks([
      [first, null],
      [null, second],
    ]);
  return {
    A: diagonalBlocks(A, times(adjoint(A), -1)),
    B: diagonalBlocks(B, times(adjoint(C), -1)),
    C: diagonalBlocks(C, adjoint(B)),
    D: fromBlocks([
      [D, scale(identity(D.rows), -1)],
      [scale(identity(D.cols), -1), adjoint(D)],
    ]),
  };
}

/** The zeros as the eigenvalues of the Hamiltonian matrix A - BD⁻¹C. */
function zerosByHamiltonian({ A, B, C, D }: DenseSystem): Complex[] {
  const hamiltonian = complexMatrix.subtract(A, complexMatrix.multiply(B, solveComplex(D, C)));
  return eigenvalues(complexMatrix.realIfPossible(hamiltonian));
}

/** The zeros as the finite eigenvalues of the system pencil, which needs no inverse of D. */
function zerosByPencil({ A, B, C, D }: DenseSystem): Complex[] {
  const E = blockDiagonal(identity(A.rows), zeros(D.rows));
  const pencil = complexMatrix.fromBlocks([
    [A, B],
    [C, D],
  ]);
  // QZ does not balance, and a diagonal similarity leaves E as it is.
  const { scales } = balance(complexMatrix.moduli(pencil));
  const inverses = scales.map((value) => 1 / value);
  const balanced = complexMatrix.mapParts(pencil, (part) => scaleSides(inverses, part, scales));
  const { alpha, beta } = generalizedEigen(complexMatrix.realIfPossible(balanced), E);
  return alpha
    .map((value, k) => complex.scale(value, 1 / beta[k]))
    .filter((value) => Number.isFinite(complex.abs(value)));
}

/**
 * Rising frequencies, negative ones too, among which are all where a singular value of G(jω) equals
 * `level`. The test for the axis is loose on purpose: a false candidate costs one evaluation, a
 * lost one a wrong answer. O(n³).
 */
export function levelCandidates(system: DenseSystem, level: number): Float64Array {
  const scaled = atUnitLevel(system, level);
  const isAboveFeedthrough = 1 - twoNorm(scaled.D) > NEAR_FEEDTHROUGH;
  const doubled = withAdjoint(scaled);
  const values = isAboveFeedthrough ? zerosByHamiltonian(doubled) : zerosByPencil(doubled);
  const noise = 1e-6 * complexMatrix.frobeniusNorm(system.A);
  const nearAxis = values.filter(({ re, im }) => Math.abs(re) <= 1e-2 * Math.abs(im) + noise);
  return Float64Array.from(new Set(nearAxis.map(({ im }) => im))).sort();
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

/** The gain at each of some frequencies. */
export type GainFunction = (frequencies: Vector) => Float64Array;

/** Gains, or frequencies, that agree to this share differ only by rounding. */
const ROUNDING = 1e-13;

/** Higher by more than rounding. */
export const isClearlyHigher = (gain: number, other: number): boolean => gain > other * (1 + ROUNDING);

/**
 * The best of the `polished` highest local maxima of `gains` at these frequencies, each sought
 * between its neighbours. One below half of the highest is left for the level sets to find.
 */
export function highestPeak(gains: GainFunction, given: readonly number[], polished: number = 5): Peak {
  const frequencies = Float64Array.from(given)
    .sort()
    .filter((w, k, all) => k === 0 || w - all[k - 1] > ROUNDING * Math.abs(w));
  const values = gains(frequencies);
  const before = (k: number): number => Math.max(k - 1, 0);
  const after = (k: number): number => Math.min(k + 1, values.length - 1);
  const floor = maximum(values) / 2;
  const isHighMaximum = (k: number): boolean =>
    !(values[k] < floor) && values[k] >= values[before(k)] && values[k] >= values[after(k)];

  function polish(k: number): Peak {
    const from = frequencies[before(k)];
    const to = frequencies[after(k)];
    const { x, value } = findMinimum((w) => -gains([w])[0], from, to, 1e-9 * (to - from), frequencies[k]);
    // A flat top at an end of the range should not drift off it by rounding.
    if (isClearlyHigher(-value, values[k])) return { gain: -value, frequency: x };
    return { gain: values[k], frequency: frequencies[k] };
  }

  const peaks = sortedIndices(values).filter(isHighMaximum).slice(-polished).map(polish);
  return peaks[indexOfMaximum(peaks.map(({ gain }) => gain))];
}

/** The points, with those halfway between neighbours. */
export function withMidpoints(points: Vector): number[] {
  return Array.from(points).flatMap((w, k) => (k === 0 ? [w] : [(points[k - 1] + w) / 2, w]));
}
