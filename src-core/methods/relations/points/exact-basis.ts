/** The exact basis through recovered points, and how far it lies from the given one. */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { rowAsList } from '../../../linalg/dense';
import { conditionNumber } from '../../../linalg/svd';
import { EPSILON, type Complex, type ComplexMatrix } from '../../../linalg/types';
import { indices, maximum, norm } from '../../../linalg/vector';
import type { BorderRelation } from '../../../models/border-basis';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import { largestColumnNorm, multiplicationMatrices } from '../multiplication';
import { basisOver } from '../search/chosen-terms';
import { termTable } from '../table/tabulate';

export interface ExactBasis {
  /** A row for each point. */
  points: Dense;
  relations: BorderRelation[];
  /** The largest change in a column of a multiplication matrix, from the given basis to this one. */
  distance: number;
}

/** An imaginary part below this share of the points is rounding error. */
const NEARLY_REAL = 1e-11;
/** As a share of the points' size. Rounding splits a double root by some √ε. */
const MIN_GAP = 1e-6;
/** Points this far apart are distinct whatever the condition, which spares an SVD. */
const CLEAR_GAP = 1e-2;
/** Closer points must lie this many times their uncertainty apart. */
const GAP_MARGIN = 10;

/** Real relations have real points and conjugate pairs; this clears the rounding from the real ones. */
export function clearImaginaryNoise(X: ComplexMatrix): ComplexMatrix {
  const sizes = complexMatrix.columnNorms(X);
  const isReal = indices(X.rows).map((i) =>
    sizes.every((size, k) => Math.abs(X.im[i + k * X.rows]) <= NEARLY_REAL * size),
  );
  return { ...X, im: X.im.map((value, at) => (isReal[at % X.rows] ? 0 : value)) };
}

function refuseRepeated(): never {
  refuse('no-solution', 'The points found are repeated, or too close to tell apart: multiple roots are not handled.');
}

/** The least distance between two rows, with each coordinate as a share of its root mean square. */
function leastRelativeGap(X: ComplexMatrix): number {
  const sizes = complexMatrix.columnNorms(X).map((size) => size / Math.sqrt(X.rows) || 1);
  const points = indices(X.rows).map((i) => rowAsList(X, i));
  const gapOf = (x: Complex[], y: Complex[]): number =>
    norm(sizes.map((size, k) => complex.distance(x[k], y[k]) / size));
  let gap = Infinity;
  for (let i = 0; i < X.rows; i++) {
    for (let j = 0; j < i; j++) gap = Math.min(gap, gapOf(points[i], points[j]));
  }
  return gap;
}

/** Rounding splits a multiple root into points that lie no further apart than their own uncertainty. */
function requireDistinct(X: ComplexMatrix, ideal: readonly Exponents[]): void {
  const gap = leastRelativeGap(X);
  if (gap > CLEAR_GAP) return;
  if (!(gap > MIN_GAP)) refuseRepeated();
  const vandermonde = complexMatrix.normalizeColumns(complexMatrix.from(termTable(ideal, X)));
  if (!(gap > GAP_MARGIN * EPSILON * conditionNumber(vandermonde))) refuseRepeated();
}

/**
 * X has a row for each term of the order ideal, and A holds the given basis's matrices. Refuses
 * repeated points.
 */
export function exactBasisThrough(X: ComplexMatrix, ideal: Exponents[], A: readonly ComplexMatrix[]): ExactBasis {
  requireDistinct(X, ideal);
  const points = complexMatrix.realIfPossible(X);
  const { relations } = basisOver(ideal, points, refuseRepeated);
  const exact = multiplicationMatrices({ ideal, relations });
  const changes = exact.map((M, k) => largestColumnNorm(complexMatrix.subtract(M, A[k])));
  return { points, relations, distance: maximum(changes) };
}
