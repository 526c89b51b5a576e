/** The exact basis through recovered points, and how far it lies from the given one. */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { conditionNumber } from '../../../linalg/svd';
import { EPSILON, type ComplexMatrix } from '../../../linalg/types';
import { indices, maximum, norm } from '../../../linalg/vector';
import type { BorderRelation } from '../../../models/border-basis';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import { largestColumn, multiplicationMatrices } from '../multiplication';
import { basisOver } from '../search/chosen-terms';
import { termTable } from '../tabulate';

export interface Recovered {
  points: Dense;
  relations: BorderRelation[];
  distance: number;
}

/** An imaginary part below this share of the points is rounding error. */
const NEARLY_REAL = 1e-11;
/** As a share of the points' size. Rounding splits a double root by some √ε. */
const MIN_GAP = 1e-6;

/** Real relations have real points and conjugate pairs; this clears the rounding from the real ones. */
export function tidied(X: ComplexMatrix): ComplexMatrix {
  const sizes = complexMatrix.columnNorms(X);
  const isReal = indices(X.rows).map((i) =>
    sizes.every((size, k) => Math.abs(X.im[i + k * X.rows]) <= NEARLY_REAL * size),
  );
  return { ...X, im: X.im.map((value, at) => (isReal[at % X.rows] ? 0 : value)) };
}

function refuseRepeated(): never {
  refuse('no-solution', 'The points found are repeated, or too close to tell apart: multiple roots are not handled.');
}

/** Rounding splits a multiple root into points that lie no further apart than their own uncertainty. */
function requireDistinct(X: ComplexMatrix, ideal: readonly Exponents[]): void {
  const sizes = complexMatrix.columnNorms(X).map((size) => size / Math.sqrt(X.rows) || 1);
  const gapOf = (i: number, j: number): number =>
    norm(sizes.map((size, k) => complex.distance(complexMatrix.entry(X, i, k), complexMatrix.entry(X, j, k)) / size));
  let gap = Infinity;
  for (let i = 0; i < X.rows; i++) for (let j = 0; j < i; j++) gap = Math.min(gap, gapOf(i, j));
  if (gap > 1e-2) return;
  if (!(gap > MIN_GAP)) refuseRepeated();
  const condition = conditionNumber(complexMatrix.normalizeColumns(complexMatrix.from(termTable(ideal, X))));
  if (!(gap > 10 * EPSILON * condition)) refuseRepeated();
}

export function exactBasis(X: ComplexMatrix, ideal: Exponents[], A: readonly ComplexMatrix[]): Recovered {
  requireDistinct(X, ideal);
  const points = complexMatrix.realIfPossible(X);
  const { relations } = basisOver(ideal, points, refuseRepeated);
  const exact = multiplicationMatrices({ ideal, relations });
  return { points, relations, distance: maximum(exact.map((a, k) => largestColumn(complexMatrix.subtract(a, A[k])))) };
}
