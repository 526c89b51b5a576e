/**
 * How well a Jacobian determines its unknowns: its rank, and second opinions that need no singular
 * values.
 */
import { symmetricEigenvalues } from '../linalg/eigen';
import { solveTriangular } from '../linalg/lu';
import { diagonal, identity } from '../linalg/matrix';
import { transposeTimes } from '../linalg/product';
import { pivotedQR, triangularFactor } from '../linalg/qr';
import { rankAbove, singularValues } from '../linalg/svd';
import type { Matrix } from '../linalg/types';
import { allFinite, maxAbs, minimum } from '../linalg/vector';

/**
 * Singular values of a scaled Jacobian below this share of the largest do not count towards its
 * rank.
 */
const RANK_TOLERANCE = 1e-8;
/**
 * The pivots of a QR factorisation stay within this factor of the singular values, on all but
 * contrived matrices.
 */
const PIVOT_SPREAD = 100;

/** The number of combinations of the unknowns that keep about half their digits or more. */
export function jacobianRank(J: Matrix): number {
  const values = singularValues(J);
  return rankAbove(values, RANK_TOLERANCE * values[0]);
}

/** How far a stated `jacobianRank` lies outside those that a pivoted QR factorisation allows. */
export function rankMismatch(rank: number, J: Matrix): number {
  const pivots = diagonal(pivotedQR(J).R).map(Math.abs);
  const countAbove = (share: number): number => pivots.filter((pivot) => pivot > share * pivots[0]).length;
  const lowest = countAbove(RANK_TOLERANCE * PIVOT_SPREAD);
  const highest = countAbove(RANK_TOLERANCE / PIVOT_SPREAD);
  return Math.max(0, lowest - rank, rank - highest);
}

/**
 * |R| |R⁻¹| for J = QR, each norm from the largest eigenvalue of a Gram matrix, and no more than
 * `ceiling`.
 */
export function conditionByQR(J: Matrix, ceiling: number): number {
  const R = triangularFactor(J);
  const pivots = diagonal(R).map(Math.abs);
  const mayBeLower = R.rows >= R.cols && ceiling * minimum(pivots) > maxAbs(pivots);
  if (!mayBeLower) return ceiling;

  const inverse = solveTriangular(R, 'upper', identity(R.rows));
  const inverseGram = transposeTimes(inverse, inverse);
  if (!allFinite(inverseGram.data)) return ceiling;
  const normFrom = (gram: Matrix): number => Math.sqrt(symmetricEigenvalues(gram).at(-1)!);
  return Math.min(ceiling, normFrom(transposeTimes(R, R)) * normFrom(inverseGram));
}
