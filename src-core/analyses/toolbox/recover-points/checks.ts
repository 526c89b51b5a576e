/** The checks of recovered points: the published basis vanishes at them, and lies near the given one. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import type { Complex } from '../../../linalg/types';
import { maximum, norm } from '../../../linalg/vector';
import { defectMiss } from '../../../methods/relations/neighbours';
import { changesTo, extentsOf, largestIn } from '../../../methods/relations/points/distance';
import { distanceFromMinima } from '../../../methods/relations/points/minima';
import { distinctRows, spreadOver } from '../../../methods/relations/samples';
import { residualsOf, termBounds } from '../../../methods/relations/tabulate';
import { readPrebasis, type BorderBasisModel } from '../../../models/border-basis';
import { createEvaluator } from '../../../numerics/multivariate/evaluate';
import { keysOf } from '../../../numerics/multivariate/order-ideal';
import { exponentKey, type Exponents, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { fromPublished, type PublishedPolynomial } from '../../../values/polynomials';
import { checkAtMost, type Check } from '../../analysis';
import { checkStated, isTerm } from '../../shared/relations/checks';

/** Points at which the stated residuals are computed again. */
const MAX_POINTS = 20;

interface PointFields {
  method: string;
  points: Dense;
  physicalPoints?: Dense;
  relations: (PublishedPolynomial & { borderTerm: Exponents })[];
  defect: number;
  distance: number;
  residuals: Float64Array;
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

function pointMisses(
  { points, physicalPoints, residuals }: PointFields,
  given: Multivariate[],
  { center, width }: BorderBasisModel,
  extents: number[],
): number[] {
  const evaluator = createEvaluator(given);
  const rounding = 1e-6 * norm(given.flatMap((p) => termBounds(p, extents)));
  const rowOf = (X: Dense, i: number): Complex[] => complex.toList(complexMatrix.block(X, i, i + 1));
  return spreadOver(points.rows, MAX_POINTS).flatMap((i) => {
    const point = rowOf(points, i);
    const residual = complexMatrix.frobeniusNorm(evaluator.values(point));
    const physical = (physicalPoints ? rowOf(physicalPoints, i) : []).map((value, k) => {
      const offset = center?.[k] ?? complex.of(0);
      const unit = width?.[k] ?? 1;
      const gap = complex.distance(complex.subtract(value, offset), complex.scale(point[k], unit));
      return gap / (unit * extents[k] + complex.abs(offset));
    });
    return [Math.abs(residuals[i] - residual) / (residual + rounding), ...physical];
  });
}

export function checkPoints(fields: PointFields, model: BorderBasisModel, weights?: Float64Array): Check[] {
  const { method, points, distance, defect } = fields;
  const basis = readPrebasis(model);
  const exact = fields.relations.map((relation) => ({
    borderTerm: relation.borderTerm,
    polynomial: fromPublished(relation, points.cols),
  }));
  const border = keysOf(exact.map(({ borderTerm }) => borderTerm));
  const isWhole =
    points.rows === basis.ideal.length &&
    distinctRows(points) === points.rows &&
    basis.relations.every(({ borderTerm }) => border.has(exponentKey(borderTerm))) &&
    fields.relations.every(({ exponents }) => exponents.every(isTerm));
  if (!isWhole) return [checkVanishing(1)];

  const extents = extentsOf(points);
  const ones = extents.map(() => 1);
  const polynomials = exact.map(({ polynomial }) => polynomial);
  const vanishing = residualsOf(polynomials, points).map(
    (residual, j) => residual / norm(termBounds(polynomials[j], extents)),
  );
  const changes = changesTo(exact, basis.relations);
  // A model with widths is in scaled variables already.
  const units = model.width ? ones : extents;
  const checks = [
    checkAtMost(
      'Distance to the exact basis',
      largestIn(units, changes) / Math.max(1, Math.sqrt(Math.max(0, largestIn(units, basis.relations) ** 2 - 1))),
      0.1,
      'How much the relations change to vanish at the points, as a share of their coefficients, in variables of like size.',
      'The relations are far from having so many common points. Do not rely on these.',
    ),
  ];
  const given = basis.relations.map(({ polynomial }) => polynomial);
  if (method === 'sum-of-squares' || method === 'critical-points')
    checks.push(
      checkAtMost(
        'At the minima',
        distanceFromMinima({ relations: given, weights: weights ?? given.map(() => 1) }, complexMatrix.from(points)),
        1e-6,
        'The longest Gauss-Newton step that is left, as a share of the points.',
        'A minimum is flat, or was not reached. Compare with simqdiag.',
      ),
    );
  const change = largestIn(ones, changes);
  const misses = [
    Math.abs(distance - change) / (change + 1e-6 * largestIn(ones, basis.relations)),
    ...defectMiss(basis, defect),
    ...pointMisses(fields, given, model, extents),
  ];
  return [
    ...checks,
    checkVanishing(maximum(vanishing)),
    ...checkStated(misses, 'distance, defect, residuals and physical points'),
  ];
}
