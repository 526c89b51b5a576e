/**
 * The checks of recovered points: the published basis vanishes at them, and lies near the given
 * one.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { rowAsList } from '../../../linalg/dense';
import type { Complex } from '../../../linalg/types';
import { maximum, norm } from '../../../linalg/vector';
import { largestRelationNorm, relationChanges } from '../../../methods/relations/points/distance';
import { distanceFromMinima, type WeightedRelations } from '../../../methods/relations/points/minima';
import { prebasisOf, weightedRelationsOf } from '../../../methods/relations/points/recover';
import { columnExtents, countDistinctRows, spreadIndices } from '../../../methods/relations/table/rows';
import { residualNorms, termBounds } from '../../../methods/relations/table/tabulate';
import { defectMisses } from '../../../methods/relations/verification/defect';
import type { BorderBasisModel, BorderRelation, Prebasis } from '../../../models/border-basis';
import { createEvaluator } from '../../../numerics/multivariate/evaluate';
import { keysOf } from '../../../numerics/multivariate/order-ideal';
import { exponentKey } from '../../../numerics/multivariate/polynomial';
import { fromPublished } from '../../../values/polynomials';
import { checkAtMost, type Check } from '../../analysis';
import { checkStated, isTerm } from '../../shared/relations/checks';
import type { RecoverPointsRequest } from './options';
import type { RecoveredFields } from './results';

/** Points at which the stated residuals are computed again. */
const MAX_POINTS = 20;
/**
 * A residual or a distance counts as at least this share of the relations' terms, whose rounding it
 * holds.
 */
const FLOOR = 1e-6;

/**
 * Whether there is a distinct point for each term of the order ideal, and a relation for each of
 * its border.
 */
function isWhole({ points, relations }: RecoveredFields, given: Prebasis): boolean {
  const border = keysOf(relations.map(({ borderTerm }) => borderTerm));
  return (
    points.rows === given.ideal.length &&
    countDistinctRows(points) === points.rows &&
    given.relations.every(({ borderTerm }) => border.has(exponentKey(borderTerm))) &&
    relations.every(({ exponents }) => exponents.every(isTerm))
  );
}

function checkVanishing(miss: number): Check {
  return checkAtMost(
    'Exact relations',
    miss,
    1e-8,
    'How far the exact relations are from vanishing at as many distinct points as the order ideal has terms.',
    'The points nearly coincide, or lie on a curve of its terms.',
  );
}

function vanishingMiss(exact: BorderRelation[], points: Dense, extents: number[]): number {
  const polynomials = exact.map(({ polynomial }) => polynomial);
  const residuals = residualNorms(polynomials, points);
  return maximum(polynomials.map((p, j) => residuals[j] / norm(termBounds(p, extents))));
}

function checkDistance(changes: BorderRelation[], given: Prebasis, units: number[]): Check {
  // The border term adds 1 to the squared norm, and does not change.
  const size = Math.sqrt(Math.max(0, largestRelationNorm(units, given.relations) ** 2 - 1));
  return checkAtMost(
    'Distance to the exact basis',
    largestRelationNorm(units, changes) / Math.max(1, size),
    0.1,
    'How much the relations change to vanish at the points, as a share of their coefficients, in variables of like size.',
    'The relations are far from having so many common points. Do not rely on these.',
  );
}

function checkMinima({ method, points }: RecoveredFields, squares: WeightedRelations): Check[] {
  if (method !== 'sum-of-squares' && method !== 'critical-points') return [];
  return [
    checkAtMost(
      'At the minima',
      distanceFromMinima(squares, complexMatrix.from(points)),
      1e-6,
      'The longest Gauss-Newton step that is left, as a share of the points.',
      'A minimum is flat, or was not reached. Compare with simqdiag.',
    ),
  ];
}

/** The relative misses of the stated residuals and physical points, at some of the points. */
function pointMisses(
  { points, physicalPoints, residuals }: RecoveredFields,
  model: BorderBasisModel,
  extents: number[],
): number[] {
  const { relations } = weightedRelationsOf(model);
  const evaluator = createEvaluator(relations);
  const floor = FLOOR * norm(relations.flatMap((p) => termBounds(p, extents)));

  function coordinateMiss(physical: Complex, scaled: Complex, k: number): number {
    const center = model.center?.[k] ?? complex.of(0);
    const width = model.width?.[k] ?? 1;
    const gap = complex.distance(complex.subtract(physical, center), complex.scale(scaled, width));
    return gap / (width * extents[k] + complex.abs(center));
  }

  return spreadIndices(points.rows, MAX_POINTS).flatMap((i) => {
    const point = rowAsList(points, i);
    const residual = complexMatrix.frobeniusNorm(evaluator.values(point));
    const physical = physicalPoints ? rowAsList(physicalPoints, i) : [];
    const residualMiss = Math.abs(residuals[i] - residual) / (residual + floor);
    return [residualMiss, ...physical.map((value, k) => coordinateMiss(value, point[k], k))];
  });
}

export function check(fields: RecoveredFields, { model, options }: RecoverPointsRequest): Check[] {
  const { points } = fields;
  const given = prebasisOf(model);
  if (!isWhole(fields, given)) return [checkVanishing(1)];

  const exact = fields.relations.map((relation) => ({
    borderTerm: relation.borderTerm,
    polynomial: fromPublished(relation, points.cols),
  }));
  const changes = relationChanges(exact, given.relations);
  const extents = columnExtents(points).map((extent) => extent || 1);
  const ones = extents.map(() => 1);
  const distance = largestRelationNorm(ones, changes);
  const misses = [
    Math.abs(fields.distance - distance) / (distance + FLOOR * largestRelationNorm(ones, given.relations)),
    ...defectMisses(given, fields.defect),
    ...pointMisses(fields, model, extents),
  ];
  return [
    // A model with widths is in scaled variables already.
    checkDistance(changes, given, model.width ? ones : extents),
    ...checkMinima(fields, weightedRelationsOf(model, options.weights)),
    checkVanishing(vanishingMiss(exact, points, extents)),
    ...checkStated(misses, 'distance, defect, residuals and physical points'),
  ];
}
