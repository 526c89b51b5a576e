/** Fits the coefficients of a matrix to some of its eigenvalues. */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { fromColumns } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maxAbs, norm } from '../../../linalg/vector';
import type { AffineFamilyModel } from '../../../models/affine-family';
import { jacobianRank } from '../../../numerics/conditioning';
import { levenbergMarquardt, type Residuals } from '../../../numerics/optimize/levenberg-marquardt';
import { monotoneSteps } from '../../../numerics/optimize/step-rules';
import { liftAndProjectStep, riemannianGradientStep } from './descent-steps';
import { matrixAt, realFamilyOf } from './family';
import { lowestEigenpairSolver } from './lowest-eigenpairs';
import { EigenvalueFitProblem, type FitIterate, type FitMethod, type FitTargets } from './problem';

/** Of the targets' norm. */
const DEFAULT_RELATIVE_TOLERANCE = 1e-10;
/**
 * A start may be far, and eigenvalues change places on the way, so the first step is damped
 * heavily.
 */
const FIRST_DAMPING = 1;

export interface EigenvalueFitSettings extends FitTargets {
  method: FitMethod;
  start: Float64Array;
  /** Multiplies each step, except those of Gauss-Newton. */
  stepFactor: number;
  /** On |Rp|. */
  tolerance?: number;
  maxIterations: number;
}

export interface EigenvalueFit {
  parameters: Float64Array;
  /** The matched ones, rising. */
  eigenvalues: Float64Array;
  /** Those of the real form, so two for each eigenvalue of a complex matrix. */
  vectors: Matrix;
  objective: number;
  converged: boolean;
  rank: number;
  /** The objective at the start and after each step. */
  history: number[];
  initialEigenvalues: Float64Array;
}

interface Descent {
  last: FitIterate;
  history: number[];
  converged: boolean;
}

interface Stopping {
  tolerance: number;
  maxIterations: number;
  onIteration(iteration: number): void;
}

function requireMatchingSizes(
  { basis }: AffineFamilyModel,
  { eigenvalues, start, penalty }: EigenvalueFitSettings,
): void {
  const count = basis.length;
  const order = basis[0].rows;
  if (eigenvalues.length === 0) refuseOption('eigenvalues', 'eigenvalues needs at least one target.');
  if (eigenvalues.length > order) {
    refuseOption('eigenvalues', `There are more targets (${eigenvalues.length}) than the order (${order}).`);
  }
  if (start.length !== count) {
    refuseOption('start', `start has the size ${start.length}, but there are ${count} parameters.`);
  }
  if (!penalty) return;
  const { matrix, target } = penalty;
  if (matrix.cols !== count || matrix.rows !== target.length) {
    refuseOption(
      'penalty',
      `The penalty's matrix must have the size ${target.length} × ${count}: a row for each target value.`,
    );
  }
}

/** The paper's two methods, which take every step without a test. */
function descend(
  problem: EigenvalueFitProblem,
  first: FitIterate,
  settings: EigenvalueFitSettings,
  stopping: Stopping,
): Descent {
  const stepAt = settings.method === 'lift-project' ? liftAndProjectStep : riemannianGradientStep;
  const history = [first.objective];
  let last = first;
  let converged = false;
  while (!converged && history.length <= stopping.maxIterations) {
    const step = stepAt(problem, last).map((value) => settings.stepFactor * value);
    last = problem.evaluate(problem.move(last.x, step));
    converged = norm(step) <= stopping.tolerance;
    history.push(last.objective);
    stopping.onIteration(history.length - 1);
  }
  return { last, history, converged };
}

/** p = -(J'J + μs²B)⁻¹J'r, with s the largest singular value of JR⁻¹. The objective never rises. */
function gaussNewton(problem: EigenvalueFitProblem, first: FitIterate, stopping: Stopping): Descent {
  // In this unit the squared residuals neither overflow nor underflow. It rounds nothing.
  const unit = 2 ** Math.floor(Math.log2(maxAbs(first.residual) || 1));

  function inUnit(iterate: FitIterate): Residuals & { iterate: FitIterate } {
    const residual = iterate.residual.map((value) => value / unit);
    return { iterate, residual, jacobian: () => problem.scaledJacobian(iterate.pairs) };
  }

  function move(x: Float64Array, stepInUnit: Float64Array): Float64Array {
    const step = stepInUnit.map((value) => value * unit);
    return problem.move(x, step);
  }

  const { fit, history, stop } = levenbergMarquardt((x) => inUnit(problem.evaluate(x)), first.x, {
    stepRule: monotoneSteps({ firstDamping: FIRST_DAMPING, finalStep: stopping.tolerance / unit }),
    move,
    atStart: inUnit(first),
    maxIterations: stopping.maxIterations,
    onIteration: stopping.onIteration,
  });
  return {
    last: fit.iterate,
    history: history.map((value) => value * unit * unit),
    converged: stop === 'stalled',
  };
}

/**
 * Needs: a linearly independent basis, and no more targets than the order.
 * Returns: a local minimum. At `maxIterations` it is the last iterate, marked as not converged.
 * Tolerance: on |Rp|, the change of the matrix in a step; by default 1e-10 of the targets' norm.
 * Method: lift and projection, Riemannian gradient descent, or Gauss-Newton damped in the same
 * metric. The first two are sure to descend only when they match the nearest eigenvalues.
 * Reference: Bloor Riley, Webb and Baker, "A Riemannian gradient descent method for the least
 * squares inverse eigenvalue problem", 2025.
 * Cost: one eigenproblem a step. It is dense for `nearest` and `lift-project`, and otherwise
 * sparse.
 */
export function fitEigenvalues(
  model: AffineFamilyModel,
  settings: EigenvalueFitSettings,
  context: Context,
): EigenvalueFit {
  const { method, maxIterations } = settings;
  requireMatchingSizes(model, settings);
  const problem = new EigenvalueFitProblem(model, settings, method);
  const first = problem.evaluate(settings.start);
  const size = norm(problem.targets) || norm(first.eigenvalues) || 1;
  const stopping: Stopping = {
    tolerance: settings.tolerance ?? DEFAULT_RELATIVE_TOLERANCE * size,
    maxIterations,
    onIteration: (iteration) => context.progress(iteration / maxIterations, `Step ${iteration}`),
  };
  const { last, history, converged } =
    method === 'gauss-newton' ? gaussNewton(problem, first, stopping) : descend(problem, first, settings, stopping);
  return {
    parameters: last.x,
    eigenvalues: last.eigenvalues,
    vectors: fromColumns(last.pairs.map(({ vector }) => vector)),
    objective: last.objective,
    converged,
    rank: jacobianRank(problem.scaledJacobian(last.pairs)),
    history,
    initialEigenvalues: first.eigenvalues,
  };
}

/** The lowest `count` eigenvalues of A(x). */
export function lowestEigenvaluesAt(model: AffineFamilyModel, x: Float64Array, count: number): number[] {
  const family = realFamilyOf(model);
  const pairs = lowestEigenpairSolver(family.copies * count)(matrixAt(family, x));
  return pairs.filter((_, k) => k % family.copies === 0).map(({ value }) => value);
}
