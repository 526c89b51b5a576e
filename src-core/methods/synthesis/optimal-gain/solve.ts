/**
 * The optimal gain of a regulator, or of the dual of a filter.
 *
 * Needs a `regulatorProblem` or a `filterProblem`. Returns the stabilising solution of its Riccati
 * equation, to the tolerance of riccati-newton.ts, with a warning if Newton's steps never became
 * small or the cost is slightly indefinite. Where there is no solution it refuses, and names the
 * mode at fault if it can find one.
 *
 * An ordered Schur form gives the start and Newton's method refines it. Where rounding spoils that
 * start, the doubling algorithm gives another. O(n³).
 */
import { refuse } from '../../../base/errors';
import { balance } from '../../../linalg/balance';
import * as complex from '../../../linalg/complex';
import type { Complex, Matrix } from '../../../linalg/types';
import { maxAbs } from '../../../linalg/vector';
import { gainEquation, preciseClosedLoop, roundedRegulator } from '../../../numerics/equations/regulator';
import { refuseBoundarySolution, schurSolution } from '../../../numerics/equations/riccati';
import { solveByDoubling } from '../../../numerics/equations/riccati-doubling';
import { refineRiccati, type RiccatiSolution } from '../../../numerics/equations/riccati-newton';
import * as precise from '../../../numerics/precise/matrix';
import { PRECISE_ORDER, type Operand, type PreciseMatrix } from '../../../numerics/precise/matrix';
import { precisePoles } from '../../../numerics/precise/poles';
import { findUnstabilizable } from '../../dynamics/realization/hidden-modes';
import { describePole } from '../../dynamics/roots/describe-pole';
import { instability, isStable } from '../../dynamics/roots/poles';
import { isPositiveDefinite } from '../definite';
import { reviewCost, type CostReview } from './cost';
import { congruent, refuseSampledWeight, type OptimalGainProblem } from './problem';

export interface OptimalGain {
  K: Matrix;
  P: Matrix;
  /** Of A - BK. */
  poles: Complex[];
}

interface Candidate extends RiccatiSolution {
  poles: Complex[];
  /** Converged, and stable beyond rounding. */
  isSound: boolean;
}

/**
 * Rounding alone gives an unseen mode a decay of up to about √ε of the fastest pole; this is well
 * above that.
 */
const BARELY_MOVED = 1e-6;
/** Doubling in 32 digits takes some seconds at this order. */
const MAX_DOUBLING_ORDER = 60;

/** Null unless Newton's method leads from `start` to a stabilising gain. */
function candidateFrom({ regulator, equivalent, dt }: OptimalGainProblem, start: Operand | null): Candidate | null {
  if (!start) return null;
  const solution = refineRiccati(regulator, equivalent ? precise.add(start, equivalent.offset) : start);
  if (!solution) return null;
  const closed = preciseClosedLoop(regulator, solution.K);
  const poles = precisePoles(closed, regulator.sampled);
  if (!poles.every((pole) => instability(pole, dt) < 0)) return null;
  const isSound = solution.converged && isStable(balance(closed.high).balanced, poles, dt);
  return { ...solution, poles, isSound };
}

/**
 * Whether a large loop has left a suspect mode where it was. In a small one, Newton's steps go on
 * until that shows.
 */
function staysAt(suspect: Complex | undefined, poles: readonly Complex[]): boolean {
  if (!suspect || poles.length <= PRECISE_ORDER) return false;
  const slack = BARELY_MOVED * maxAbs(poles.map(complex.abs));
  return poles.some((pole) => complex.distance(pole, suspect) <= slack);
}

/** Refuses if either mode is given. */
function refuseHidden({ wording, dt }: OptimalGainProblem, unreached?: Complex, unseen?: Complex): void {
  if (unreached) refuse('no-solution', wording.unreached(describePole(unreached, dt)));
  if (unseen) refuse('no-solution', wording.unweighted(describePole(unseen, dt)), 'options.Q');
}

function refuseUnexplained({ equivalent, wording }: OptimalGainProblem): never {
  if (!equivalent) refuseBoundarySolution();
  refuse(
    'no-solution',
    `The Riccati equation has no stabilizing solution with ${wording.sampledWeight} positive definite. ` +
      `Make R positive definite: ${wording.whyDefinite}`,
    'options.R',
  );
}

/**
 * A sound gain proves the model stabilizable, so hidden modes are sought only to explain the lack
 * of one.
 */
function solveOrExplain(problem: OptimalGainProblem, cost: CostReview): Candidate {
  const { regulator, equivalent, dt } = problem;
  const definite = equivalent?.regulator ?? regulator;
  const isTrusted = ({ isSound, poles }: Candidate): boolean => isSound && !staysAt(cost.suspect, poles);

  const bySchur = cost.unseen ? null : candidateFrom(problem, schurSolution(roundedRegulator(definite)));
  if (bySchur && isTrusted(bySchur)) return bySchur;
  const unreached = findUnstabilizable(regulator.A.high, regulator.B.high, dt);
  refuseHidden(problem, unreached.stuck, cost.unseen);

  const isWorthDoubling = !bySchur?.converged && regulator.A.high.rows <= MAX_DOUBLING_ORDER;
  const byDoubling = isWorthDoubling ? candidateFrom(problem, solveByDoubling(definite)) : null;
  const best = byDoubling ?? bySchur;
  if (best && isTrusted(best)) return best;
  refuseHidden(problem, unreached.suspect, cost.suspect);
  return best ?? refuseUnexplained(problem);
}

/** `workingP` is P in the regulator's states; the rest is in the published ones. */
export function optimalGain(
  problem: OptimalGainProblem,
): OptimalGain & { workingP: PreciseMatrix; warnings: string[] } {
  const { regulator, equivalent, wording, toPublished } = problem;
  const cost = reviewCost(problem);
  const { P, K, poles, converged } = solveOrExplain(problem, cost);
  if (equivalent && !isPositiveDefinite(gainEquation(regulator, P).weight.high)) refuseSampledWeight(wording);
  const warnings = [...cost.warnings];
  if (!converged) {
    warnings.push("Newton's steps on the Riccati equation never became small, so the gain may not be the optimal one.");
  }
  return { K: toPublished(K).high, P: congruent(P, toPublished).high, poles, workingP: P, warnings };
}
