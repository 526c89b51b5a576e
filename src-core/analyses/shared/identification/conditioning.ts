/** Second opinions, without a singular value decomposition, on the rank and the condition number of a Jacobian. */
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { solveTriangular } from '../../../linalg/lu';
import { diagonal, identity } from '../../../linalg/matrix';
import { transposeTimes } from '../../../linalg/product';
import { pivotedQR, triangularFactor } from '../../../linalg/qr';
import type { Matrix } from '../../../linalg/types';
import { allFinite, maxAbs, minimum } from '../../../linalg/vector';
import { checkAtMost, type Check } from '../../analysis';
import { RANK_TOLERANCE, WORST_CONDITION } from './warnings';

/** The pivots of a QR factorisation stay within this factor of the singular values, on all but contrived matrices. */
const PIVOT_SPREAD = 100;
/** Above this many unknowns a second condition number would cost more than a tenth of the run. */
export const MAX_FOR_CONDITION = 120;

/** How far a stated rank lies outside those that a pivoted QR factorisation allows. */
export function rankMismatch(rank: number, J: Matrix): number {
  const pivots = diagonal(pivotedQR(J).R).map(Math.abs);
  const above = (share: number): number => pivots.filter((pivot) => pivot > share * pivots[0]).length;
  return Math.max(0, above(RANK_TOLERANCE * PIVOT_SPREAD) - rank, rank - above(RANK_TOLERANCE / PIVOT_SPREAD));
}

/** |R| |R⁻¹| for J = QR, each norm from the largest eigenvalue of a Gram matrix, and no more than `ceiling`. */
function conditionUpTo(ceiling: number, J: Matrix): number {
  const R = triangularFactor(J);
  const pivots = diagonal(R).map(Math.abs);
  if (R.rows < R.cols || !(ceiling * minimum(pivots) > maxAbs(pivots))) return ceiling;
  const grams = [R, solveTriangular(R, 'upper', identity(R.rows))].map((A) => transposeTimes(A, A));
  if (!allFinite(grams[1].data)) return ceiling;
  const [size, inverseSize] = grams.map((gram) => Math.sqrt(symmetricEigenvalues(gram).at(-1)!));
  return Math.min(ceiling, size * inverseSize);
}

/** All condition numbers that draw a warning count as equal. */
export function checkCondition(condition: number, J: Matrix): Check {
  return checkAtMost(
    'Condition number',
    Math.abs(Math.min(condition, WORST_CONDITION) / conditionUpTo(WORST_CONDITION, J) - 1),
    0.05,
    'The relative difference of the stated condition number from one computed another way.',
  );
}
