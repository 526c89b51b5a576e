/**
 * The points at which an approximate border basis nearly vanishes, by the methods of Limbeck's
 * Chapter 5.
 */
import type { Context } from '../../../base/context';
import { Refusal, refuse, refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import type { ComplexMatrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { readPrebasis, type BorderBasisModel, type Prebasis } from '../../../models/border-basis';
import { commutatorDefect, largestColumnNorm, multiplicationMatrices } from '../multiplication';
import { tabulator } from '../table/tabulate';
import { pointsByEigenvectors, pointsByJointEigenvalues } from './eigenvalues';
import { clearImaginaryNoise, exactBasisThrough, type ExactBasis } from './exact-basis';
import { pointsByCriticalPoints, pointsByDescent, type WeightedRelations } from './minima';

export const RECOVERY_METHODS = ['eigenvector', 'simqdiag', 'sum-of-squares', 'critical-points'] as const;
type RecoveryMethod = (typeof RECOVERY_METHODS)[number];

interface RecoverySettings {
  /**
   * `auto` runs `simqdiag` and then `sum-of-squares`, and keeps the one whose exact basis is
   * closer.
   */
  method: RecoveryMethod | 'auto';
  /** For `eigenvector`: a weight for each variable. */
  combination?: Float64Array;
  /** For `sum-of-squares`: a row for each start. By default the points of `simqdiag`. */
  starts?: Dense;
  /** Of each relation in the sum of squares. */
  weights?: Float64Array;
}

interface Recovery extends ExactBasis {
  method: RecoveryMethod;
  warnings: string[];
}

export interface RecoveredPoints extends Recovery {
  /** The points with the model's scaling undone. */
  physicalPoints: Dense;
  /** Of the given basis. */
  defect: number;
  /** At each point, the 2-norm of the given relations. */
  residuals: Float64Array;
}

/** Kept with the model. */
export const prebasisOf = keptWith((model: BorderBasisModel): Prebasis => readPrebasis(model));

/** Kept with the model. */
const multiplicationOf = keptWith((model: BorderBasisModel): { matrices: readonly ComplexMatrix[]; defect: number } => {
  const matrices = multiplicationMatrices(prebasisOf(model));
  const defect = commutatorDefect(matrices);
  const size = maximum(matrices.map(largestColumnNorm));
  if (!Number.isFinite(defect + size ** 2))
    refuse('overflow', 'The coefficients are too large to multiply. Scale the variables.');
  return { matrices, defect };
});

/** The model's monic relations. Without weights, all count alike. */
export function weightedRelationsOf(model: BorderBasisModel, weights?: Float64Array): WeightedRelations {
  const relations = prebasisOf(model).relations.map(({ polynomial }) => polynomial);
  return { relations, weights: weights ?? relations.map(() => 1) };
}

function requireSizes({ combination, starts, weights }: RecoverySettings, { ideal, relations }: Prebasis): void {
  const n = ideal[0].length;
  if (combination && combination.length !== n)
    refuseOption('combination', `The combination needs a weight for each of the ${n} variables.`);
  if (starts && (starts.cols !== n || starts.rows < ideal.length))
    refuseOption(
      'starts',
      `To find ${ideal.length} distinct minima, starts needs at least as many rows, and a column for each of the ${n} variables.`,
    );
  if (weights && (weights.length !== relations.length || weights.some((weight) => weight <= 0)))
    refuseOption('weights', `weights needs a positive number for each of the ${relations.length} relations.`);
}

function runMethod(model: BorderBasisModel, settings: RecoverySettings, context: Context): Recovery {
  const { ideal } = prebasisOf(model);
  const { matrices } = multiplicationOf(model);
  const squares = weightedRelationsOf(model, settings.weights);

  function withBasis(method: RecoveryMethod, found: { points: ComplexMatrix; warnings?: string[] }): Recovery {
    const basis = exactBasisThrough(clearImaginaryNoise(found.points), ideal, matrices);
    return { ...basis, method, warnings: found.warnings ?? [] };
  }
  function descendFrom(starts: Dense): Recovery {
    return withBasis('sum-of-squares', { points: pointsByDescent(squares, starts, ideal.length, context) });
  }
  function closerOfTwo(): Recovery {
    const joint = withBasis('simqdiag', pointsByJointEigenvalues(matrices, context));
    try {
      const descended = descendFrom(settings.starts ?? joint.points);
      return descended.distance < joint.distance ? descended : joint;
    } catch (error) {
      if (error instanceof Refusal && error.code === 'no-solution') return joint;
      throw error;
    }
  }

  const { method, combination, starts } = settings;
  switch (method) {
    case 'eigenvector':
      return withBasis(method, { points: pointsByEigenvectors(matrices, ideal, combination, context.random) });
    case 'simqdiag':
      return withBasis(method, pointsByJointEigenvalues(matrices, context));
    case 'sum-of-squares':
      return descendFrom(starts ?? clearImaginaryNoise(pointsByJointEigenvalues(matrices, context).points));
    case 'critical-points':
      return withBasis(method, pointsByCriticalPoints(squares, ideal.length, context));
    case 'auto':
      return closerOfTwo();
  }
}

function inUserUnits(U: Dense, { center, width }: BorderBasisModel): Dense {
  const scaledPoints = complexMatrix.from(U);
  const X = complexMatrix.matrixOf(U.rows, U.cols, (i, k) => {
    const offset = complex.scale(complexMatrix.entry(scaledPoints, i, k), width?.[k] ?? 1);
    return complex.add(center?.[k] ?? complex.of(0), offset);
  });
  return complexMatrix.realIfPossible(X);
}

/**
 * Gives as many distinct points as the order ideal has terms, and the exact basis through them,
 * however far that lies from the given one. Refuses multiple roots, and too few minima. Each
 * method's header gives its cost.
 */
export function recoverPoints(model: BorderBasisModel, settings: RecoverySettings, context: Context): RecoveredPoints {
  requireSizes(settings, prebasisOf(model));
  const recovery = runMethod(model, settings, context);
  const values = tabulator(weightedRelationsOf(model).relations)(recovery.points);
  return {
    ...recovery,
    physicalPoints: inUserUnits(recovery.points, model),
    defect: multiplicationOf(model).defect,
    residuals: complexMatrix.columnNorms(complexMatrix.transpose(values)),
  };
}
