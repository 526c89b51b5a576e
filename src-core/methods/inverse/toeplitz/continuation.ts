/**
 * Trench, "Numerical solution of the inverse eigenvalue problem for real symmetric Toeplitz matrices", 1997: Algorithms
 * 6.1 and 6.4 under the control of section 8. Clusters, which section 9 treats by hand, lower ε₁ unasked. O(n³) a step.
 */
import { allFinite } from '../../../linalg/vector';
import type { Iterate, Search } from './search';
import { distance, type Classes } from './structure';

export interface Continuation {
  rho: number;
  rhoStep: number;
  alpha: number;
  switchTolerance: number;
}

const MAX_INNER_STEPS = 50;
/** At ρ = 0.9 the linear phase needs 290 goals for 13 digits. */
const MAX_GOALS = 500;

export function continuation(
  search: Search,
  start: Iterate,
  targets: Classes,
  settings: Continuation,
): { generator: Float64Array; rho: number } | null {
  const { tolerance } = search;
  let { switchTolerance } = settings;

  /** Algorithm 6.1: given up when the error first fails to fall. */
  function newton(from: Iterate, goal: Classes, accuracy: number): Iterate | null {
    for (let step = 0, current = from, before = distance(from.values, goal); step < MAX_INNER_STEPS; step++) {
      const generator = search.structure.tangentStep(current.vectors, goal);
      if (!allFinite(generator)) break;
      current = search.visit(generator);
      const error = distance(current.values, goal);
      if (search.record(current.values, targets) < tolerance || error < accuracy) return current;
      if (error >= before) break;
      before = error;
    }
    return null;
  }

  /** Algorithm 6.4. */
  function follow(rho: number): Iterate | null {
    let current: Iterate | null = start;
    for (let goals = 0; current && goals < MAX_GOALS; goals++) {
      const values: Classes = current.values;
      const error = distance(values, targets);
      if (goals > 0 && error < tolerance) return current;
      if (error < switchTolerance) {
        const answer = newton(current, targets, tolerance);
        if (answer) return answer;
        switchTolerance = Math.min(switchTolerance, error) / 100;
      }
      const goal = targets.map((wanted, c) => wanted.map((value, i) => (1 - rho) * value + rho * values[c][i]));
      current = newton(current, goal, settings.alpha * error);
    }
    return null;
  }

  if (search.begin(start, targets)) return { generator: start.generator, rho: settings.rho };
  for (let attempt = 0; ; attempt++) {
    const rho = Number((settings.rho + attempt * settings.rhoStep).toPrecision(12));
    if (rho >= 1) return null;
    const answer = rho === 0 ? newton(start, targets, tolerance) : follow(rho);
    if (answer) return { generator: answer.generator, rho };
  }
}
