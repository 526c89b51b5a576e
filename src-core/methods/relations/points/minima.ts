/**
 * Points as the lowest minima of S = Σ w |g|²: by descent from given starts (Limbeck, Algorithm
 * 35), or among all the zeros of S's gradient (Algorithm 33). Equal minima are merged and saddles
 * dropped, where the thesis divides by distances.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { counted } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { denseColumns, rowAsList } from '../../../linalg/dense';
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { fromColumns, scaleSides, stack, symmetricPart } from '../../../linalg/matrix';
import { leastSquares } from '../../../linalg/svd';
import type { ComplexMatrix } from '../../../linalg/types';
import { indices, maxAbs, norm } from '../../../linalg/vector';
import { createEvaluator, type PolynomialEvaluator } from '../../../numerics/multivariate/evaluate';
import {
  derivative,
  hasRealCoefficients,
  mapCoefficients,
  productOf,
  scaled,
  sumOf,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { polakRibiere } from '../../../numerics/optimize/conjugate-gradient';
import type { Objective } from '../../../numerics/optimize/line-search';
import { findAllRoots } from '../../polynomials/all-roots';
import { realCoordinates, type ComplexPoint } from '../../polynomials/roots/point';

/**
 * Minima closer than this share of each coordinate's size are one; descent finds a minimum to about
 * √ε.
 */
const SAME = 1e-5;
/** A coordinate's size counts as at least this share of the largest point. */
const MIN_COORDINATE_SIZE = 1e-3;
/**
 * A curvature below zero by this share of the largest is no error of the differences, and marks a
 * saddle.
 */
const NEGATIVE_CURVATURE = 1e-8;
/** The relative step of the differences that give the Hessian, about ∛ε. */
const DIFFERENCE_STEP = 1e-5;

/** The relations g and their weights w. */
export interface WeightedRelations {
  relations: Multivariate[];
  weights: ArrayLike<number>;
}

/** S as a polynomial in real variables. */
export function sumOfSquaresPolynomial({ relations, weights }: WeightedRelations): Multivariate {
  const squares = relations.map((g, j) => scaled(productOf(g, mapCoefficients(g, complex.conjugate)), weights[j]));
  return mapCoefficients(sumOf(squares), ({ re }) => complex.of(re));
}

/** Gives the relations' values, and then their derivatives by each variable in turn. */
function valuesAndSlopes(relations: readonly Multivariate[]): PolynomialEvaluator {
  const slopes = indices(relations[0].variableCount).flatMap((k) => relations.map((g) => derivative(g, k)));
  return createEvaluator([...relations, ...slopes]);
}

/** S of a point's real parts, followed by its imaginary parts unless it is held real. */
function objectiveOf({ relations, weights }: WeightedRelations): Objective {
  const n = relations[0].variableCount;
  const count = relations.length;
  const evaluator = valuesAndSlopes(relations);
  return (x) => {
    const { re, im } = evaluator.values(toPoint(x, n));
    const gradient = new Float64Array(2 * n);
    let value = 0;
    for (let j = 0; j < count; j++) {
      value += weights[j] * (re[j] ** 2 + im[j] ** 2);
      for (let k = 0, at = count + j; k < n; k++, at += count) {
        gradient[k] += 2 * weights[j] * (re[j] * re[at] + im[j] * im[at]);
        gradient[n + k] += 2 * weights[j] * (im[j] * re[at] - re[j] * im[at]);
      }
    }
    return { value: Number.isNaN(value) ? Infinity : value, gradient: gradient.subarray(0, x.length) };
  };
}

/** From n real parts, and n imaginary parts if there are any. */
function toPoint(x: Float64Array, n: number): ComplexPoint {
  return indices(n).map((k) => complex.of(x[k], x[n + k] ?? 0));
}

/** Whether no curvature is negative, by central differences of the gradient. */
function curvesUpwards(objective: Objective, x: Float64Array, step: number): boolean {
  const columns = indices(x.length).map((k) => {
    const ahead = objective(x.with(k, x[k] + step)).gradient;
    const behind = objective(x.with(k, x[k] - step)).gradient;
    return ahead.map((g, i) => (g - behind[i]) / (2 * step));
  });
  const curvatures = symmetricEigenvalues(symmetricPart(fromColumns(columns)));
  return curvatures[0] > -NEGATIVE_CURVATURE * maxAbs(curvatures);
}

/** The distinct minima among stationary points in n variables, from the lowest. */
function distinctMinima(objective: Objective, stationary: Float64Array[], n: number): ComplexPoint[] {
  const evaluated = stationary.map((x) => ({ x, point: toPoint(x, n), value: objective(x).value }));
  const rising = evaluated.filter(({ value }) => value < Infinity).sort((a, b) => a.value - b.value);
  const size = maxAbs(rising.map(({ x }) => norm(x))) || 1;
  const resolutions = indices(n).map((k) => {
    const extent = maxAbs(rising.map(({ point }) => complex.abs(point[k])));
    return SAME * Math.max(extent, MIN_COORDINATE_SIZE * size);
  });
  const minima: ComplexPoint[] = [];
  for (const { x, point } of rising) {
    const isKnown = minima.some((other) =>
      other.every((value, k) => complex.distance(value, point[k]) <= resolutions[k]),
    );
    if (!isKnown && curvesUpwards(objective, x, DIFFERENCE_STEP * size)) minima.push(point);
  }
  return minima;
}

/** The first `wanted` of the minima, as rows. Refuses if there are fewer. */
function takeLowest(minima: ComplexPoint[], wanted: number, advice: string): ComplexMatrix {
  if (minima.length < wanted)
    refuse(
      'no-solution',
      `Too few distinct minima: the sum of squares showed ${minima.length}, and the order ideal needs ${counted(wanted, 'point')}. ${advice}`,
    );
  return complexMatrix.matrixOf(wanted, minima[0].length, (i, k) => minima[i][k]);
}

/** By conjugate gradients from each row of `starts`. A real start of real relations stays real. */
export function pointsByDescent(
  squares: WeightedRelations,
  starts: Dense,
  wanted: number,
  context: Context,
): ComplexMatrix {
  const objective = objectiveOf(squares);
  const areReal = squares.relations.every(hasRealCoefficients);
  const ends = indices(starts.rows).map((i) => {
    context.progress(i / starts.rows, 'Descending to the minima');
    const { re, im } = complexMatrix.block(starts, i, i + 1);
    const staysReal = areReal && maxAbs(im) === 0;
    const start = Float64Array.from(staysReal ? re : [...re, ...im]);
    return objective(start).value < Infinity ? polakRibiere(objective, start).x : start;
  });
  const minima = distinctMinima(objective, ends, starts.cols);
  return takeLowest(minima, wanted, 'Try other starts, or the method simqdiag.');
}

/**
 * Real points only. The warnings are those of the polynomial solver: a critical point that it lost
 * may be a lower minimum.
 */
export function pointsByCriticalPoints(
  squares: WeightedRelations,
  wanted: number,
  context: Context,
): { points: ComplexMatrix; warnings: string[] } {
  const S = sumOfSquaresPolynomial(squares);
  const gradient = indices(S.variableCount).map((k) => derivative(S, k));
  const { solutions, warnings } = findAllRoots(gradient, context);
  const stationary = solutions.filter(({ real }) => real).map(({ point }) => Float64Array.from(realCoordinates(point)));
  const minima = distinctMinima(objectiveOf(squares), stationary, S.variableCount);
  return {
    points: takeLowest(minima, wanted, 'This method finds only real points; simqdiag finds complex ones too.'),
    warnings: warnings.map((warning) => `A lower minimum may have been missed. ${warning}`),
  };
}

/** The longest Gauss-Newton step from a point towards its minimum, as a share of the points' size. */
export function distanceFromMinima({ relations, weights }: WeightedRelations, X: ComplexMatrix): number {
  const evaluator = valuesAndSlopes(relations);
  const roots = relations.map((_, j) => Math.sqrt(weights[j]));
  const steps = indices(X.rows).map((i) => {
    // The values g, and beside them the Jacobian.
    const table = { rows: relations.length, cols: X.cols + 1, ...evaluator.values(rowAsList(X, i)) };
    const weighted = complexMatrix.mapParts(table, (part) => scaleSides(roots, part, null));
    const g = denseColumns(weighted, 0, 1);
    const J = complexMatrix.realForm(denseColumns(weighted, 1));
    const step = leastSquares(J, stack(complexMatrix.realPart(g), complexMatrix.imaginaryPart(g))).X;
    return norm(step.data);
  });
  return maxAbs(steps) / (Math.max(maxAbs(X.re), maxAbs(X.im)) || 1);
}
