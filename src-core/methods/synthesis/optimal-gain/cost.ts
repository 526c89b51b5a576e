/** Whether a cost is semidefinite, and whether it sees every mode on the stability boundary. */
import { refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { diagonal, fromBlocks, scaleSides, transpose } from '../../../linalg/matrix';
import { semidefiniteFactor } from '../../../linalg/semidefinite';
import type { Complex, Matrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';
import { roundedRegulator, withoutCrossTerm } from '../../../numerics/equations/regulator';
import { findUnreachedOnBoundary } from '../../dynamics/realization/hidden-modes';
import { congruent, type OptimalGainProblem } from './problem';

export interface CostReview {
  warnings: string[];
  /** A mode on the boundary that the cost certainly does not see. */
  unseen?: Complex;
  /** One that it perhaps does not see. */
  suspect?: Complex;
}

/** Printing a singular Q to four digits can take an eigenvalue this share of the largest below 0. */
const PRINTING_ERROR = 1e-4;

/**
 * For a `Q` that has no cross term left: a warning if it is only slightly indefinite, and else a
 * refusal.
 */
function indefiniteWarning(Q: Matrix, { toPublished, wording }: OptimalGainProblem): string {
  const values = symmetricEigenvalues(congruent(Q, toPublished).high);
  const share = values[0] / maxAbs(values);
  // The slack keeps rounding from deciding a share of exactly that much.
  if (share < -1.001 * PRINTING_ERROR) {
    refuseOption('Q', `Q - N R⁻¹ N' must be positive semidefinite, or else ${wording.ifIndefinite}`);
  }
  return (
    `Q - N R⁻¹ N' is slightly indefinite, with an eigenvalue of ${formatNumber(share, 2)} of its largest, ` +
    `so ${wording.ifIndefinite} It was used as given.`
  );
}

export function reviewCost(problem: OptimalGainProblem): CostReview {
  const regulator = roundedRegulator(problem.regulator);
  const { Q, R, N } = regulator;
  const hasNegativeWeight = [...diagonal(Q), ...diagonal(R)].some((weight) => weight < 0);
  if (problem.equivalent) {
    // R has no inverse to remove the cross term with, so the cost is judged whole.
    const whole = fromBlocks([
      [Q, N],
      [transpose(N), R],
    ]);
    if (!hasNegativeWeight && semidefiniteFactor(whole)) return { warnings: [] };
    return { warnings: [`Q, R and N together are indefinite, so ${problem.wording.ifIndefinite}`] };
  }

  const plain = withoutCrossTerm(regulator);
  const factor = hasNegativeWeight ? null : semidefiniteFactor(plain.Q, Q);
  if (!factor) return { warnings: [indefiniteWarning(plain.Q, problem)] };
  if (factor.cols === factor.rows) return { warnings: [] };
  // Rounding in the factor must not lend weight to a state that has none.
  const weighted = scaleSides(diagonal(Q).map(Math.sign), factor, null);
  const { stuck, suspect } = findUnreachedOnBoundary(transpose(plain.A), weighted, problem.dt);
  return { warnings: [], unseen: stuck, suspect };
}
