/** Ax = b, by the solver that suits the matrix. */
import type { Context } from '../../base/context';
import { Refusal, refuseOption } from '../../base/errors';
import { halfBandwidth } from '../../linalg/band-inertia';
import { oneNormOf, transposed } from '../../linalg/operations';
import { sparseLU } from '../../linalg/sparse/factor';
import { EPSILON, type SparseMatrix } from '../../linalg/types';
import { maxAbs } from '../../linalg/vector';
import type { Profile } from '../../models/structured/fields';
import { solveByChebyshev } from './chebyshev/half-plane';
import type { ChebyshevMethod, ChebyshevRun, ChebyshevSettings } from './chebyshev/iteration';
import { refuseSingular, RING_SOLVERS, ringNorm, type RingSolverName } from './rings';
import { matrixOfModel, relativeResidual, rightSideOf, ringOfModel, type LinearSystemModel } from './system';

/**
 * `auto` tries to iterate if a band factorisation would take more operations than this, nr²: about
 * a second.
 */
const MAX_DIRECT_COST = 1e9;
/** It gives that up after so many steps. */
const MAX_AUTO_ITERATIONS = 3000;
/**
 * A direct solve that leaves a larger relative residual has met a matrix that is singular to
 * rounding.
 */
const MAX_DIRECT_RESIDUAL = 1e-4;
/** The matrix also counts as singular if the rounding of Ax is above this share of b. */
const MAX_ROUNDING_SHARE = 0.01;

export type LinearMethod = 'direct' | RingSolverName | ChebyshevMethod;

export interface LinearSettings extends Omit<ChebyshevSettings, 'method'> {
  b: Profile;
  method: LinearMethod | 'auto';
}

export interface LinearSolution {
  method: LinearMethod;
  x: Float64Array;
  /** |b - Ax| / |b|. */
  residual: number;
  /** Of a Chebyshev method. */
  run?: ChebyshevRun;
  warnings: string[];
}

const isRingSolver = (method: string): method is RingSolverName => Object.hasOwn(RING_SOLVERS, method);

/** @param size |A|∞. */
function directSolution(
  model: LinearSystemModel,
  method: LinearMethod,
  x: Float64Array,
  b: Float64Array,
  size: number,
): LinearSolution {
  const residual = relativeResidual(model, x, b);
  const isLostInRounding = EPSILON * size * maxAbs(x) > MAX_ROUNDING_SHARE * maxAbs(b);
  if (!(residual <= MAX_DIRECT_RESIDUAL) || isLostInRounding) refuseSingular();
  return { method, x, residual, warnings: [] };
}

function solveBySparseLU(model: LinearSystemModel, A: SparseMatrix, b: Float64Array): LinearSolution {
  const factors = sparseLU(A);
  if (factors.singular) refuseSingular();
  const x = factors.solve({ rows: A.rows, cols: 1, data: b }).data;
  return directSolution(model, 'direct', x, b, oneNormOf(transposed(A)));
}

function solveRing(model: LinearSystemModel, method: RingSolverName, settings: LinearSettings): LinearSolution {
  if (model.kind !== 'periodic') refuseOption('method', `The method ${method} needs a periodic model.`);
  const ring = ringOfModel(model);
  const b = rightSideOf(settings, model);
  return directSolution(model, method, RING_SOLVERS[method](ring, b), b, ringNorm(ring));
}

/**
 * Needs: a real square matrix. The ring solvers need a periodic model, and the Chebyshev methods a
 * spectrum in one half-plane.
 * Returns: x with its true residual.
 * Fails: it refuses a matrix that is singular to rounding, and an iteration that does not converge.
 * Under `auto` it then falls back to the direct solver, with a warning.
 */
export function solveLinear(model: LinearSystemModel, settings: LinearSettings, context: Context): LinearSolution {
  const method = settings.method === 'auto' && model.kind === 'periodic' ? 'periodic-lu' : settings.method;
  if (isRingSolver(method)) return solveRing(model, method, settings);
  const A = matrixOfModel(model);
  const b = rightSideOf(settings, model);

  function iterate(variant: ChebyshevMethod, maxIterations: number): LinearSolution {
    const { x, ...run } = solveByChebyshev(A, b, { ...settings, method: variant, maxIterations }, context);
    return { method: variant, x, residual: relativeResidual(model, x, b), run, warnings: [] };
  }

  if (method === 'direct') return solveBySparseLU(model, A, b);
  if (method !== 'auto') return iterate(method, settings.maxIterations);
  if (A.rows * halfBandwidth(A) ** 2 <= MAX_DIRECT_COST) return solveBySparseLU(model, A, b);
  try {
    return iterate('chebyshev-moments', Math.min(MAX_AUTO_ITERATIONS, settings.maxIterations));
  } catch (error) {
    if (!(error instanceof Refusal) || error.code !== 'not-converged') throw error;
    const warning = 'Chebyshev iteration did not converge, so the direct solver was used.';
    return { ...solveBySparseLU(model, A, b), warnings: [warning] };
  }
}
