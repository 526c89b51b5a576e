/**
 * Points as the lowest minima of S = Σ w |g|²: by descent from given starts (Limbeck, Algorithm 35), or among all the
 * zeros of S's gradient (Algorithm 33). Equal minima are merged and saddles dropped, where the thesis divides by distances.
 */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { counted } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { symmetricEigenvalues } from '../../../linalg/eigen';
import { columnRange, fromBlocks, fromColumns, matrixOf, scale, stack, symmetricPart } from '../../../linalg/matrix';
import { leastSquares } from '../../../linalg/svd';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { indices, maxAbs, norm } from '../../../linalg/vector';
import { createEvaluator, type Evaluator } from '../../../numerics/multivariate/evaluate';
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

/** Minima closer than this share of each coordinate's size are one; descent finds a minimum to about √ε. */
const SAME = 1e-5;
/** The relative step of the differences that give the Hessian, about ∛ε. */
const DIFFERENCE_STEP = 1e-5;

export interface Squares {
  relations: Multivariate[];
  weights: ArrayLike<number>;
}

/** S as a polynomial in real variables. */
export function sumOfSquares({ relations, weights }: Squares): Multivariate {
  const squares = relations.map((g, j) => scaled(productOf(g, mapCoefficients(g, complex.conjugate)), weights[j]));
  return mapCoefficients(sumOf(squares), ({ re }) => complex.of(re));
}

/** Gives the relations' values, and then their derivatives by each variable in turn. */
function valuesAndSlopes(relations: readonly Multivariate[]): Evaluator {
  const slopes = indices(relations[0].variableCount).flatMap((k) => relations.map((g) => derivative(g, k)));
  return createEvaluator([...relations, ...slopes]);
}

/** S of a point's real parts, followed by its imaginary parts unless it is held real. */
function objectiveOf({ relations, weights }: Squares): Objective {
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

const toPoint = (x: Float64Array, n: number): Complex[] => indices(n).map((k) => complex.of(x[k], x[n + k] ?? 0));

function hessianAt(objective: Objective, x: Float64Array, step: number): Matrix {
  const columns = indices(x.length).map((k) => {
    const [ahead, behind] = [step, -step].map((h) => objective(x.with(k, x[k] + h)).gradient);
    return ahead.map((g, i) => (g - behind[i]) / (2 * step));
  });
  return symmetricPart(fromColumns(columns));
}

function lowestMinima(
  objective: Objective,
  candidates: Float64Array[],
  n: number,
  wanted: number,
  advice: string,
): ComplexMatrix {
  const finite = candidates
    .map((x) => ({ x, point: toPoint(x, n), value: objective(x).value }))
    .filter(({ value }) => value < Infinity);
  const size = maxAbs(finite.map(({ x }) => norm(x))) || 1;
  const sizes = indices(n).map((k) => Math.max(maxAbs(finite.map(({ point }) => complex.abs(point[k]))), 1e-3 * size));
  const minima: Complex[][] = [];
  for (const { x, point } of finite.sort((a, b) => a.value - b.value)) {
    if (minima.some((other) => other.every((z, k) => complex.distance(z, point[k]) <= SAME * sizes[k]))) continue;
    const curvatures = symmetricEigenvalues(hessianAt(objective, x, DIFFERENCE_STEP * size));
    if (curvatures[0] > -1e-8 * maxAbs(curvatures)) minima.push(point);
  }
  if (minima.length < wanted)
    refuse(
      'no-solution',
      `Too few distinct minima: the sum of squares showed ${minima.length}, and the order ideal needs ${counted(wanted, 'point')}. ${advice}`,
    );
  return complexMatrix.matrixOf(wanted, n, (i, k) => minima[i][k]);
}

export function byDescent(squares: Squares, starts: ComplexMatrix, wanted: number, context: Context): ComplexMatrix {
  const objective = objectiveOf(squares);
  const isReal = squares.relations.every(hasRealCoefficients);
  const ends = indices(starts.rows).map((i) => {
    context.progress(i / starts.rows, 'Descending to the minima');
    const { re, im } = complexMatrix.block(starts, i, i + 1);
    const start = Float64Array.from(isReal && maxAbs(im) === 0 ? re : [...re, ...im]);
    return objective(start).value < Infinity ? polakRibiere(objective, start).x : start;
  });
  return lowestMinima(objective, ends, starts.cols, wanted, 'Try other starts, or the method simqdiag.');
}

/** The warnings are those of the polynomial solver: a critical point that it lost may be a lower minimum. */
export function byCriticalPoints(
  squares: Squares,
  wanted: number,
  context: Context,
): { points: ComplexMatrix; warnings: string[] } {
  const S = sumOfSquares(squares);
  const { solutions, warnings } = findAllRoots(
    indices(S.variableCount).map((k) => derivative(S, k)),
    context,
  );
  const real = solutions.filter(({ real }) => real).map(({ point }) => Float64Array.from(point, ({ re }) => re));
  const points = lowestMinima(
    objectiveOf(squares),
    real,
    S.variableCount,
    wanted,
    'This method finds only real points; simqdiag finds complex ones too.',
  );
  return { points, warnings: warnings.map((warning) => `A lower minimum may have been missed. ${warning}`) };
}

/** The longest Gauss-Newton step from a point towards its minimum, as a share of the points' size. */
export function distanceFromMinima({ relations, weights }: Squares, X: ComplexMatrix): number {
  const n = X.cols;
  const count = relations.length;
  const evaluator = valuesAndSlopes(relations);
  const steps = indices(X.rows).map((i) => {
    const { re, im } = evaluator.values(complex.toList(complexMatrix.block(X, i, i + 1)));
    const [a, b] = [re, im].map((part) =>
      matrixOf(count, n + 1, (j, k) => Math.sqrt(weights[j]) * part[j + k * count]),
    );
    const Ja = columnRange(a, 1);
    const Jb = columnRange(b, 1);
    const J = fromBlocks([
      [Ja, scale(Jb, -1)],
      [Jb, Ja],
    ]);
    return norm(leastSquares(J, stack(columnRange(a, 0, 1), columnRange(b, 0, 1))).X.data);
  });
  return maxAbs(steps) / (Math.max(maxAbs(X.re), maxAbs(X.im)) || 1);
}
