/**
 * The eigenvalues, modes and dispersion bands of a ring: Kx = λMx, with K tridiagonal but for its
 * corners.
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { bandEigenvalues } from '../../../linalg/band-eigen';
import { column, entry, fromRows, matrixOf } from '../../../linalg/matrix';
import { diagonalMatrix, identity } from '../../../linalg/sparse/matrix';
import type { Matrix } from '../../../linalg/types';
import { norm, scaleInPlace, vectorOf } from '../../../linalg/vector';
import { cyclicMatrix, foldedPlace, type Cyclic } from '../../../models/structured/periodic';
import { bandModes, type BandPencil } from '../band-modes';
import type { EigenvalueRange } from '../selection';
import { newtonEigenvalue, openedSpectrumOf, secularEigenvalues } from './rank-one';
import { bisectEigenvalue, determinantCount, eliminationCount, pivotedCount } from './sturm';
import { floquetMatrix, type SymmetricRing } from './symmetric-form';

/** Up to this order band reduction is as quick as bisection. Empirical. */
const MAX_SMALL_ORDER = 500;
/** Band reduction is also as quick when one eigenvalue in so many is wanted. Empirical. */
const MIN_ORDER_PER_EIGENVALUE = 100;
/**
 * Eigenvalues nearer than this share of the norm are a pair of which the determinant loses digits.
 */
const CLOSE_PAIR_GAP = 1e-6;

const STURM_COUNTS = {
  'sturm-determinant': determinantCount,
  'sturm-elimination': eliminationCount,
  'sturm-pivoted': pivotedCount,
};

export type RingMethod = 'band' | 'rank-one' | 'rank-one-newton' | keyof typeof STURM_COUNTS;

/** The quickest of the accurate methods, for `count` of n eigenvalues. */
export function chooseRingMethod(n: number, count: number, phases?: Float64Array): RingMethod {
  if (phases) return phases.length > 1 ? 'rank-one' : 'band';
  const areFewOfMany = n > MAX_SMALL_ORDER && count < n / MIN_ORDER_PER_EIGENVALUE;
  return areFewOfMany ? 'sturm-pivoted' : 'band';
}

const times = (values: Float64Array, size: number): Float64Array => values.map((value) => value * size);

/** σ and the eigenvalues of T, for the ring as T + σuu'. */
export function rankOneSplit({ ring, size }: SymmetricRing): {
  sigma: number;
  splitEigenvalues: Float64Array;
} {
  const { sigma, poles } = openedSpectrumOf(ring);
  return { sigma: sigma * size, splitEigenvalues: times(poles, size) };
}

export interface RingSpectrum {
  eigenvalues: Float64Array;
  /** Those of the symmetric form, before they are multiplied by its size. */
  normalized: Float64Array;
  /** The counts or the Newton steps. The other methods have none. */
  evaluations: number;
  warnings: string[];
}

function accuracyWarnings(ring: Cyclic, values: Float64Array, method: RingMethod): string[] {
  if (method !== 'sturm-determinant') return [];
  const countBelow = pivotedCount(ring);
  const isInPair = (value: number): boolean =>
    countBelow(value + CLOSE_PAIR_GAP) - countBelow(value - CLOSE_PAIR_GAP) > 1;
  if (!values.some(isInPair)) return [];
  return [
    'There is a close or double pair of eigenvalues, of which sturm-determinant loses up to half the digits. Use sturm-pivoted.',
  ];
}

/**
 * Returns: rising eigenvalues, each to the rounding of the largest of all; `sturm-determinant`
 * warns where it loses more.
 * Method: band reduction of the five-diagonal form, a rank-one change of the opened ring, or
 * bisection on a Sturm count.
 * Reference: Björck and Golub, "Eigenproblems for matrices associated with periodic boundary
 * conditions", 1975.
 * Cost: O(n²) for `band`; the decomposition of a tridiagonal matrix for `rank-one`; O(n) an
 * evaluation for the others.
 */
export function ringEigenvalues(
  { ring, size }: SymmetricRing,
  { first, count }: EigenvalueRange,
  method: RingMethod,
  { progress }: Context,
): RingSpectrum {
  let evaluations = 0;

  function tally(): void {
    evaluations++;
  }

  function oneByOne(find: (index: number) => number): Float64Array {
    const values = vectorOf(count, (k) => {
      progress(k / count, 'Eigenvalues');
      return find(first + k);
    });
    return values.sort();
  }

  function solve(): Float64Array {
    if (method === 'band') return bandEigenvalues(cyclicMatrix(ring, foldedPlace), first, count);
    if (method === 'rank-one') return secularEigenvalues(openedSpectrumOf(ring), 0).slice(first, first + count);
    if (method === 'rank-one-newton') return oneByOne((index) => newtonEigenvalue(ring, index, tally));
    const countBelow = STURM_COUNTS[method](ring);
    return oneByOne((index) => bisectEigenvalue(countBelow, index, tally));
  }

  const normalized = solve();
  const warnings = accuracyWarnings(ring, normalized, method);
  return { eigenvalues: times(normalized, size), normalized, evaluations, warnings };
}

/**
 * The eigenvalues of the ring as one cell of an endless structure, a row for each Floquet phase.
 * O(n²) a phase.
 */
export function dispersionBands(
  { ring, size }: SymmetricRing,
  phases: Float64Array,
  { first, count }: EigenvalueRange,
  method: RingMethod,
  { progress }: Context,
): Matrix {
  if (method !== 'band' && method !== 'rank-one')
    refuseOption('phases', 'Only the methods band and rank-one take phases.');
  if (phases.length === 0) refuseOption('phases', 'The list of phases is empty.');

  function allEigenvaluesAt(phase: number): Float64Array {
    if (method === 'rank-one') return secularEigenvalues(openedSpectrumOf(ring), phase);
    const eachTwice = bandEigenvalues(floquetMatrix(ring, phase), 0, 2 * ring.a.length);
    return eachTwice.filter((_, i) => i % 2 === 0);
  }

  const rows = Array.from(phases, (phase, k) => {
    progress(k / phases.length, 'Phases');
    return times(allEigenvaluesAt(phase).slice(first, first + count), size);
  });
  return fromRows(rows);
}

/** K and M as the model has them. */
export function ringPencil({ given }: SymmetricRing): BandPencil {
  return { K: cyclicMatrix(given), M: diagonalMatrix(given.mass) };
}

/**
 * The modes of the given ring at unit modal mass, by inverse iteration on the five-diagonal form.
 */
export function ringModes(
  { given, ring, scales }: SymmetricRing,
  { normalized }: RingSpectrum,
  context: Context,
): Matrix {
  const n = ring.a.length;
  const folded = bandModes({ K: cyclicMatrix(ring, foldedPlace), M: identity(n) }, normalized, 1, context);
  const X = matrixOf(n, folded.cols, (i, j) => scales[i] * entry(folded, foldedPlace(i, n), j));
  for (let j = 0; j < X.cols; j++) {
    const x = column(X, j);
    const massNorm = norm(x.map((value, i) => value * Math.sqrt(given.mass[i])));
    scaleInPlace(x, 1 / massNorm);
  }
  return X;
}
