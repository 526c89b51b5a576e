import { dot, norm } from '../../linalg/vector';
import { davidonFletcherPowell, limitedMemoryBfgs, type InverseHessian } from './inverse-hessian';
import { stepFrom, wolfeSearch, type Objective, type Point } from './line-search';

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

export interface Minimum extends Point {
  iterations: number;
  /** The value at the start and after each iteration. It never rises. */
  history: number[];
  /** A tolerance was met, or rounding leaves no lower point along the gradient. */
  converged: boolean;
}

/** Pairs that limited-memory BFGS keeps, and the line searches' flatness: Nocedal and Wright's usual values. */
const MEMORY = 12;
const FLATNESS = { dfp: 0.1, 'limited-bfgs': 0.9 };
const VALUE_WINDOW = 10;

/** A local minimum of a smooth function, by a quasi-Newton method. The first trial step has length 1 at most. */
export function minimize(objective: Objective, start: Float64Array, options: QuasiNewtonOptions = {}): Minimum {
  const { update = 'limited-bfgs', maxIterations = 1000 } = options;
  const { stepTolerance = 0, gradientTolerance = 0, valueTolerance = 0 } = options;
  let point: Point = { x: start, ...objective(start) };
  const history = [point.value];
  const finish = (converged: boolean): Minimum => ({ ...point, iterations: history.length - 1, history, converged });
  if (!Number.isFinite(point.value)) return finish(false);

  let estimate: InverseHessian | undefined;
  while (norm(point.gradient) > gradientTolerance) {
    if (history.length > maxIterations) return finish(false);
    const direction = (estimate?.times(point.gradient) ?? point.gradient).map((entry) => -entry);
    const firstStep = estimate && update !== 'dfp' ? 1 : Math.min(1, 1 / norm(direction));
    const found = wolfeSearch(objective, point, direction, firstStep, FLATNESS[update]);
    if (!found) {
      if (!estimate) break;
      estimate = undefined;
      continue;
    }
    const s = stepFrom(found.point.x, -1, point.x);
    const y = stepFrom(found.point.gradient, -1, point.gradient);
    point = found.point;
    history.push(point.value);
    options.onIteration?.(history.length - 1, point.value);
    if (norm(s) <= stepTolerance) break;
    if (history.length > VALUE_WINDOW && history[history.length - 1 - VALUE_WINDOW] - point.value <= valueTolerance)
      break;
    const x = options.restartFrom?.(point.x);
    if (x) [point, estimate] = [{ x, ...objective(x) }, undefined];
    else if (dot(s, y) > 0) {
      estimate ??= update === 'dfp' ? davidonFletcherPowell(s.length) : limitedMemoryBfgs(MEMORY);
      estimate.update(s, y);
    }
  }
  return finish(Number.isFinite(norm(point.gradient)));
}
