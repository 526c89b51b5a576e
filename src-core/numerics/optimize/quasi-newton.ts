import { dot, norm } from '../../linalg/vector';
import { davidonFletcherPowell, limitedMemoryBfgs, type InverseHessian } from './inverse-hessian';
import { evaluateAt, stepFrom, wolfeSearch, type EvaluatedPoint, type Objective } from './line-search';

export interface QuasiNewtonOptions {
  /** Default `limited-bfgs`. */
  update?: 'dfp' | 'limited-bfgs';
  /** Default 1000. */
  maxIterations?: number;
  /** Converged when a step is no longer than this. */
  stepTolerance?: number;
  /** Converged when the gradient is no longer than this. */
  gradientTolerance?: number;
  /** Converged when ten iterations together lower the value by no more than this. */
  valueTolerance?: number;
  /** May replace an iterate by an equivalent one, from which the method starts afresh. */
  restartFrom?(x: Float64Array): Float64Array | undefined;
  onIteration?(iteration: number, value: number): void;
}

export interface Minimum extends EvaluatedPoint {
  iterations: number;
  /** The value at the start and after each iteration. It never rises. */
  history: number[];
  /** A tolerance was met, or rounding leaves no lower point along the gradient. */
  converged: boolean;
}

/** The pairs that limited-memory BFGS keeps. Nocedal and Wright advise 3 to 20. */
const BFGS_MEMORY = 12;
/** The curvature condition's constant for each update: Nocedal and Wright's usual values. */
const FLATNESS = { dfp: 0.1, 'limited-bfgs': 0.9 };
/** The iterations over which `valueTolerance` applies. */
const VALUE_WINDOW = 10;

function hasLevelledOff(history: readonly number[], valueTolerance: number): boolean {
  const last = history.length - 1;
  return last >= VALUE_WINDOW && history[last - VALUE_WINDOW] - history[last] <= valueTolerance;
}

/**
 * A local minimum of a smooth function.
 *
 * Needs: unknowns scaled so that a step of length 1 is reasonable; the first trial step is no
 * longer.
 * Returns: the last point. It is not `converged` at the limit of iterations, or if the start lies
 * outside the domain.
 * Tolerance: those of the options, each 0 by default.
 * Method: a quasi-Newton update with steps that meet the strong Wolfe conditions. A failed search
 * discards the estimate of the inverse Hessian.
 * Reference: Nocedal and Wright, "Numerical Optimization", 2006, chapters 6 and 7.
 * Cost: O(n) an iteration with `limited-bfgs` and O(n²) with `dfp`, beside the objective.
 */
export function minimize(objective: Objective, start: Float64Array, options: QuasiNewtonOptions = {}): Minimum {
  const { update = 'limited-bfgs', maxIterations = 1000 } = options;
  const { stepTolerance = 0, gradientTolerance = 0, valueTolerance = 0 } = options;
  let point = evaluateAt(objective, start);
  const history = [point.value];

  function finish(converged: boolean): Minimum {
    return { ...point, iterations: history.length - 1, history, converged };
  }

  if (!Number.isFinite(point.value)) return finish(false);
  let estimate: InverseHessian | undefined;
  while (norm(point.gradient) > gradientTolerance) {
    if (history.length > maxIterations) return finish(false);
    const direction = (estimate?.times(point.gradient) ?? point.gradient).map((entry) => -entry);
    const isWellScaled = estimate !== undefined && update === 'limited-bfgs';
    const firstStep = isWellScaled ? 1 : Math.min(1, 1 / norm(direction));
    const next = wolfeSearch(objective, point, direction, firstStep, FLATNESS[update])?.point;
    if (!next) {
      if (!estimate) break;
      estimate = undefined;
      continue;
    }

    const s = stepFrom(next.x, -1, point.x);
    const y = stepFrom(next.gradient, -1, point.gradient);
    point = next;
    history.push(point.value);
    options.onIteration?.(history.length - 1, point.value);
    if (norm(s) <= stepTolerance || hasLevelledOff(history, valueTolerance)) break;

    const restart = options.restartFrom?.(point.x);
    if (restart) {
      point = evaluateAt(objective, restart);
      estimate = undefined;
    } else if (dot(s, y) > 0) {
      estimate ??= update === 'dfp' ? davidonFletcherPowell(s.length) : limitedMemoryBfgs(BFGS_MEMORY);
      estimate.update(s, y);
    }
  }
  return finish(Number.isFinite(norm(point.gradient)));
}
