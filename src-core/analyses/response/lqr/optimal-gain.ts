/** What the regulator and its dual, the filter, share: the conditions for a solution, the solution, and its checks. */
import { refuse, refuseOption } from '../../../errors';
import { balance } from '../../../linalg/balance';
import { eigenvalues } from '../../../linalg/eigen';
import { subtract, transpose } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { semidefiniteFactor } from '../../../linalg/semidefinite';
import type { Complex, Matrix } from '../../../linalg/types';
import { findUnreachedOnBoundary, findUnstabilizable } from '../../../numerics/hidden-modes';
import { instability, isStable } from '../../../numerics/poles';
import { riccatiResidual, solveRiccati, withoutCrossTerm, type Regulator } from '../../../numerics/riccati';
import { checkAtMost, type Check } from '../../analysis';
import { describePole } from '../../shared/pole-map';
import { requirePositiveDefinite } from '../../shared/weights';

/** The same refusals in the regulator's words or in the filter's. */
export interface Wording {
  singularWeight: string;
  indefinite: string;
  unreached(mode: string): string;
  unweighted(mode: string): string;
}

export interface OptimalGain {
  K: Matrix;
  P: Matrix;
  /** Of A - BK. */
  poles: Complex[];
  openLoop: Complex[];
  checks: Check[];
}

export function optimalGain(problem: Regulator, dt: number | undefined, words: Wording): OptimalGain {
  const { A, B, Q, R } = problem;
  requirePositiveDefinite('R', R, words.singularWeight);
  const plain = withoutCrossTerm(problem);
  const weighted = semidefiniteFactor(plain.Q, Q) ?? refuseOption('Q', words.indefinite);
  const { stuck, poles: openLoop } = findUnstabilizable(A, B, dt);
  if (stuck) refuse('no-solution', words.unreached(describePole(stuck, dt)));
  const unseen = findUnreachedOnBoundary(transpose(plain.A), weighted, dt);
  if (unseen) refuse('no-solution', words.unweighted(describePole(unseen, dt)), 'options.Q');

  const { P, K } = solveRiccati(problem);
  const closed = balance(subtract(A, multiply(B, K))).balanced;
  const poles = eigenvalues(closed);
  if (!poles.every((pole) => instability(pole, dt) < 0)) {
    refuse(
      'no-solution',
      'No stabilizing gain could be computed: a mode is so weakly reached or weighted that rounding leaves it on the stability boundary.',
    );
  }
  const checks = [
    checkAtMost(
      'Riccati residual',
      riccatiResidual(problem, P).relative,
      1e-9,
      'How well P satisfies the Riccati equation, relative to its terms.',
      'The problem is ill-conditioned; bring the weights and the units closer together.',
    ),
    checkAtMost(
      'Unstable poles',
      isStable(closed, poles, dt) ? 0 : 1,
      0,
      'The poles, computed again with the gain in place, must all be stable beyond rounding.',
    ),
  ];
  return { K, P, poles, openLoop, checks };
}
