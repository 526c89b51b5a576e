/** Nonlinear least squares, with or without bounds, by damped Gauss-Newton steps. */
import { refuse } from '../../base/errors';
import { scaleSides, transpose } from '../../linalg/matrix';
import { multiplyVector } from '../../linalg/product';
import type { Matrix } from '../../linalg/types';
import { allFinite, dot } from '../../linalg/vector';
import { stepFrom } from './line-search';
import { nonmonotoneSteps, type Linearization, type StepRule } from './step-rules';

/** What the caller computes at a point. It may carry more, and gets that back with the answer. */
export interface Residuals {
  residual: Float64Array;
  /** Residuals × unknowns. Asked for only at accepted points. */
  jacobian(): Matrix;
}

/** An entry for each unknown, which may be infinite. */
export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

export interface LeastSquaresOptions<Fit extends Residuals> {
  /**
   * How steps are damped and accepted, and when they have converged. Default `nonmonotoneSteps()`.
   */
  stepRule?: StepRule;
  /** The start must lie within them. */
  bounds?: Bounds;
  /** The typical size of each unknown. Steps are damped and measured in these units. Default 1. */
  scales?: Float64Array;
  /**
   * Where a step leads, if the Jacobian is taken in other coordinates than x. Not for use with
   * `bounds`.
   */
  move?(x: Float64Array, step: Float64Array): Float64Array;
  /** What `evaluate` gives at the start, if that is known. */
  atStart?: Fit;
  /** Default 200. */
  maxIterations?: number;
  /**
   * Says that the best fit so far is good enough. It is asked at the start and after each
   * iteration.
   */
  isSolved?(fit: Fit, value: number): boolean;
  onIteration?(iteration: number, value: number): void;
}

interface Iterate<Fit> {
  x: Float64Array;
  /** What `evaluate` gave at x. */
  fit: Fit;
  /** ½|r|². */
  value: number;
}

/** The best point met. */
export interface LeastSquaresFit<Fit extends Residuals> extends Iterate<Fit> {
  /** Those that led to x. */
  iterations: number;
  /** ½|r|² at the start and after each of them. */
  history: number[];
  /**
   * - `solved`: `isSolved` said so.
   * - `stalled`: the step rule expects no more progress, as at a minimum, at the level of rounding
   *   or at a kink; or the Jacobian is not finite.
   * - `iterations`: the limit was reached.
   */
  stop: 'solved' | 'stalled' | 'iterations';
}

const DEFAULT_MAX_ITERATIONS = 200;

function iterateOf<Fit extends Residuals>(x: Float64Array, fit: Fit): Iterate<Fit> {
  return { x, fit, value: dot(fit.residual, fit.residual) / 2 };
}

/** The scales, with 0 for each unknown that the gradient presses against its bound. */
function freeScales(scales: Float64Array, x: Float64Array, gradient: Float64Array, bounds: Bounds): Float64Array {
  return scales.map((scale, j) => {
    const isHeldBelow = x[j] <= bounds.lower[j] && gradient[j] > 0;
    const isHeldAbove = x[j] >= bounds.upper[j] && gradient[j] < 0;
    return isHeldBelow || isHeldAbove ? 0 : scale;
  });
}

/** The nearest point within the bounds. */
export function clipToBounds(x: Float64Array, { lower, upper }: Bounds): Float64Array {
  return x.map((value, j) => Math.min(upper[j], Math.max(lower[j], value)));
}

function linearize<Fit extends Residuals>(
  evaluate: (x: Float64Array) => Fit | null,
  { x, fit, value }: Iterate<Fit>,
  { bounds, scales = x.map(() => 1), move }: LeastSquaresOptions<Fit>,
): Linearization<Iterate<Fit>> {
  const { residual } = fit;
  const J = fit.jacobian();
  const factors = bounds ? freeScales(scales, x, multiplyVector(transpose(J), residual), bounds) : scales;

  function tryStep(scaledStep: Float64Array): Iterate<Fit> | null {
    const step = scaledStep.map((entry, j) => factors[j] * entry);
    const moved = move ? move(x, step) : stepFrom(x, 1, step);
    const next = bounds ? clipToBounds(moved, bounds) : moved;
    const nextFit = evaluate(next);
    return nextFit && allFinite(nextFit.residual) ? iterateOf(next, nextFit) : null;
  }

  return { x, residual, value, J: scaleSides(null, J, factors), tryStep };
}

/**
 * A local minimum of ½|r(x)|².
 *
 * Needs: any numbers of residuals and unknowns. `evaluate` gives null outside its domain, but must
 * not at the start.
 * Returns: the best point met, and why the run stopped. It does not refuse a run that has not
 * converged.
 * Tolerance: that of the step rule, and `isSolved`.
 * Method: each step solves (J'J + μI)d = -J'r in the scaled unknowns, so with more unknowns than
 * residuals it is the shortest. An unknown that the gradient presses against its bound is held
 * there, and each step is clipped to the bounds.
 * Reference: Nocedal and Wright, "Numerical Optimization", 2006, section 10.3; each step rule names
 * its own.
 * Cost: one Jacobian an iteration, and what the step rule takes.
 */
export function levenbergMarquardt<Fit extends Residuals>(
  evaluate: (x: Float64Array) => Fit | null,
  start: Float64Array,
  options: LeastSquaresOptions<Fit> = {},
): LeastSquaresFit<Fit> {
  const { stepRule = nonmonotoneSteps(), maxIterations = DEFAULT_MAX_ITERATIONS } = options;
  const atStart = options.atStart ?? evaluate(start);
  if (!atStart) throw new Error('The residuals are not defined at the start');
  if (!allFinite(atStart.residual)) {
    refuse('overflow', 'A number overflowed at the start. Check the scale and the units of the model and the options.');
  }

  let current = iterateOf(start, atStart);
  let best = { ...current, iterations: 0 };
  let hasStalled = false;
  const history = [current.value];

  function finish(stop: LeastSquaresFit<Fit>['stop']): LeastSquaresFit<Fit> {
    return { ...best, history: history.slice(0, best.iterations + 1), stop };
  }

  while (!options.isSolved?.(best.fit, best.value)) {
    if (hasStalled) return finish('stalled');
    const iteration = history.length;
    if (iteration > maxIterations) return finish('iterations');

    const linearization = linearize(evaluate, current, options);
    const canStep = current.value > 0 && allFinite(linearization.J.data);
    const step = canStep ? stepRule(linearization) : null;
    if (!step) return finish('stalled');

    current = step.trial;
    hasStalled = step.isLast;
    history.push(current.value);
    if (current.value < best.value) best = { ...current, iterations: iteration };
    options.onIteration?.(iteration, current.value);
  }
  return finish('solved');
}
