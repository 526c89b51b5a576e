/** What the regulator and its dual, the filter, share: the conditions for a solution, and the solution. */
import { isPositiveDefinite } from '../../../analyses/shared/weights';
import { refuse, refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { balance } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { diagonal, fromBlocks, scaleSides, transpose } from '../../../linalg/matrix';
import { semidefiniteFactor } from '../../../linalg/semidefinite';
import type { Complex, Matrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';
import { refuseBoundarySolution, schurSolution, withoutCrossTerm } from '../../../numerics/equations/riccati';
import { solveByDoubling } from '../../../numerics/equations/riccati-doubling';
import {
  closedLoop,
  gainEquation,
  refineRiccati,
  roundedRegulator,
  type RiccatiSolution,
} from '../../../numerics/equations/riccati-newton';
import * as precise from '../../../numerics/precise/matrix';
import { precisePoles } from '../../../numerics/precise/poles';
import { findUnreachedOnBoundary, findUnstabilizable } from '../../dynamics/realization/hidden-modes';
import { describePole } from '../../dynamics/roots/describe-pole';
import { instability, isStable } from '../../dynamics/roots/poles';
import { congruent, refuseSampledWeight, type Problem } from './problem';

export interface OptimalGain {
  K: Matrix;
  P: Matrix;
  /** Of A - BK. */
  poles: Complex[];
}

/** Of Q's largest eigenvalue: how far below 0 the least may lie, as when a singular Q is printed to four digits. */
const PRINTED = 1e-4;

interface Weighing {
  warnings: string[];
  /** A mode on the boundary that the cost does not see, for certain or perhaps. */
  stuck?: Complex;
  suspect?: Complex;
}

function weighModes({ regulator, standIn, dt, words, toPublished }: Problem): Weighing {
  const rounded = roundedRegulator(regulator);
  const { Q, R, N } = rounded;
  const hasNegativeWeight = [Q, R].some((weight) => diagonal(weight).some((value) => value < 0));
  if (standIn) {
    const whole = fromBlocks([
      [Q, N],
      [transpose(N), R],
    ]);
    return {
      warnings:
        !hasNegativeWeight && semidefiniteFactor(whole)
          ? []
          : [`Q, R and N together are indefinite, so ${words.indefinite}`],
    };
  }
  const plain = withoutCrossTerm(rounded);
  const factor = hasNegativeWeight ? null : semidefiniteFactor(plain.Q, Q);
  if (!factor) {
    const values = symmetricEigenvalues(congruent(plain.Q, toPublished).high);
    const share = values[0] / maxAbs(values);
    if (share < -1.001 * PRINTED)
      refuseOption('Q', `Q - N R⁻¹ N' must be positive semidefinite, or else ${words.indefinite}`);
    return {
      warnings: [
        `Q - N R⁻¹ N' is slightly indefinite, with an eigenvalue of ${formatNumber(share, 2)} of its largest, so ${words.indefinite} It was used as given.`,
      ],
    };
  }
  if (factor.cols === factor.rows) return { warnings: [] };
  // Rounding in the factor must not lend weight to a state that has none.
  const weighted = scaleSides(diagonal(Q).map(Math.sign), factor, null);
  return { warnings: [], ...findUnreachedOnBoundary(transpose(plain.A), weighted, dt) };
}

interface Candidate extends RiccatiSolution {
  poles: Complex[];
  /** Converged, and stable beyond rounding. */
  isSound: boolean;
}

/** Null unless Newton's method leads from `start` to a stabilising gain. */
function candidateFrom({ regulator, standIn, dt }: Problem, start: precise.Operand | null): Candidate | null {
  const solution = start && refineRiccati(regulator, standIn ? precise.add(start, standIn.offset) : start);
  if (!solution) return null;
  const closed = closedLoop(regulator, solution.K);
  const poles = precisePoles(closed, regulator.sampled);
  if (!poles.every((pole) => instability(pole, dt) < 0)) return null;
  return { ...solution, poles, isSound: solution.converged && isStable(balance(closed.high).balanced, poles, dt) };
}

/** Of the fastest pole: rounding alone gives an unseen mode a decay of up to about √ε. */
const BARELY_MOVED = 1e-6;

/** Whether a large loop has left a suspect mode where it was. In a small one, Newton's steps go on until that shows. */
function staysAt(suspect: Complex | undefined, poles: readonly Complex[]): boolean {
  if (!suspect || poles.length <= precise.PRECISE_ORDER) return false;
  const reach = BARELY_MOVED * maxAbs(poles.map(complex.abs));
  return poles.some((pole) => complex.distance(pole, suspect) <= reach);
}

/** Doubling in 32 digits takes some seconds at this order. */
const MAX_DOUBLING_ORDER = 60;

/** A sound gain proves that the model is stabilizable, so hidden modes are sought only to explain the lack of one. */
function solveOrExplain(problem: Problem, unseen: Weighing): Candidate {
  const { regulator, standIn, dt, words } = problem;
  const definite = standIn?.regulator ?? regulator;
  const first = unseen.stuck ? null : candidateFrom(problem, schurSolution(roundedRegulator(definite)));
  const isTrusted = (candidate: Candidate): boolean => candidate.isSound && !staysAt(unseen.suspect, candidate.poles);
  if (first && isTrusted(first)) return first;

  const refuseUnreached = (pole: Complex): never => refuse('no-solution', words.unreached(describePole(pole, dt)));
  const refuseUnseen = (pole: Complex): never =>
    refuse('no-solution', words.unweighted(describePole(pole, dt)), 'options.Q');
  const unreached = findUnstabilizable(regulator.A.high, regulator.B.high, dt);
  if (unreached.stuck) refuseUnreached(unreached.stuck);
  if (unseen.stuck) refuseUnseen(unseen.stuck);

  const isWorthDoubling = !first?.converged && regulator.A.high.rows <= MAX_DOUBLING_ORDER;
  const best = (isWorthDoubling && candidateFrom(problem, solveByDoubling(definite))) || first;
  if (best && isTrusted(best)) return best;
  if (unreached.suspect) refuseUnreached(unreached.suspect);
  if (unseen.suspect) refuseUnseen(unseen.suspect);
  if (!best && standIn) {
    refuse(
      'no-solution',
      `The Riccati equation has no stabilizing solution with ${words.sampledWeight} positive definite. Make R positive definite: ${words.singularWeight}`,
      'options.R',
    );
  }
  return best ?? refuseBoundarySolution();
}

/** `cost` is P in the regulator's states; the rest is in the published ones. */
export function optimalGain(problem: Problem): OptimalGain & { cost: precise.PreciseMatrix; warnings: string[] } {
  const { regulator, standIn, words, toPublished } = problem;
  const weighing = weighModes(problem);
  const { P, K, poles, converged } = solveOrExplain(problem, weighing);
  if (standIn && !isPositiveDefinite(gainEquation(regulator, P).weight.high)) refuseSampledWeight(words);
  const warnings = [...weighing.warnings];
  if (!converged)
    warnings.push("Newton's steps on the Riccati equation never became small, so the gain may not be the optimal one.");
  return { K: toPublished(K).high, P: congruent(P, toPublished).high, poles, cost: P, warnings };
}
