/**
 * Trench, "Numerical solution of the inverse eigenvalue problem for real symmetric Toeplitz
 * matrices", 1997.
 */
import { allFinite, vectorOf } from '../../../linalg/vector';
import type { ToeplitzIterate } from './problem';
import type { ToeplitzSearch } from './search';
import { classDistance, type ByParity } from './structure';

export interface ContinuationSettings {
  /**
   * The share of the way to the targets that each goal leaves. With 0, the targets are the first
   * goal.
   */
  rho: number;
  /** Added to ρ after each failure. */
  rhoStep: number;
  /** How closely a goal is met, as a share of the error. */
  alpha: number;
  /** The paper's ε₁: below this error the targets themselves are the goal. */
  switchTolerance: number;
}

const MAX_NEWTON_STEPS = 50;
/** At ρ = 0.9 the linear phase needs 290 goals for 13 digits. */
const MAX_GOALS = 500;
/**
 * ε₁ falls by this factor when Newton's method fails below it, as it does at a cluster. Section 9
 * does that by hand.
 */
const SWITCH_REDUCTION = 100;
/** ρ is rounded to so many digits, so that sums of 0.1 read as such and reach 1. */
const RHO_DIGITS = 12;

/** Trench's start before scaling: 1/r² at odd r. */
export function trenchColumn(n: number): Float64Array {
  return vectorOf(n, (r) => (r % 2 === 1 ? 1 / r ** 2 : 0));
}

/**
 * Moves the eigenvalues to the targets through a series of nearer goals.
 *
 * Needs: no near start.
 * Returns: a normalised generator, and the ρ that led to it; null if every ρ below 1 fails.
 * Tolerance: the search's.
 * Method: Algorithms 6.1 and 6.4, under the control of section 8.
 * Cost: O(n³) a step.
 */
export function continuation(
  search: ToeplitzSearch,
  start: ToeplitzIterate,
  targets: ByParity,
  settings: ContinuationSettings,
): { generator: Float64Array; rho: number } | null {
  const { problem, tolerance } = search;
  let { switchTolerance } = settings;

  /** Algorithm 6.1. It is given up when the error first fails to fall. */
  function newton(from: ToeplitzIterate, goal: ByParity, accuracy: number): ToeplitzIterate | null {
    let current = from;
    let previousError = classDistance(from.values, goal);
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      const generator = problem.structure.tangentStep(current.vectors, goal);
      if (!allFinite(generator)) break;
      current = problem.decompose(generator);
      const meetsTargets = search.recordStep(current.values, targets);
      const error = classDistance(current.values, goal);
      if (meetsTargets || error < accuracy) return current;
      if (error >= previousError) break;
      previousError = error;
    }
    return null;
  }

  /** Algorithm 6.4. */
  function followGoals(rho: number): ToeplitzIterate | null {
    let current = start;
    for (let goals = 0; goals < MAX_GOALS; goals++) {
      const { values } = current;
      const error = classDistance(values, targets);
      if (goals > 0 && error < tolerance) return current;
      if (error < switchTolerance) {
        const answer = newton(current, targets, tolerance);
        if (answer) return answer;
        switchTolerance = Math.min(switchTolerance, error) / SWITCH_REDUCTION;
      }
      const goal = targets.map((wanted, c) => wanted.map((value, i) => (1 - rho) * value + rho * values[c][i]));
      const next = newton(current, goal, settings.alpha * error);
      if (!next) break;
      current = next;
    }
    return null;
  }

  if (search.recordStart(start, targets)) return { generator: start.generator, rho: settings.rho };
  for (let attempt = 0; ; attempt++) {
    const rho = Number((settings.rho + attempt * settings.rhoStep).toPrecision(RHO_DIGITS));
    if (rho >= 1) return null;
    const answer = rho === 0 ? newton(start, targets, tolerance) : followGoals(rho);
    if (answer) return { generator: answer.generator, rho };
  }
}
