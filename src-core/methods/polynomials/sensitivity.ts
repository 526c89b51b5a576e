/** The backward error and the sensitivity of a solution, for the equations as the user gave them. */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Dense } from '../../linalg/complex-matrix';
import { factorComplexLU } from '../../linalg/lu';
import { diagonalMatrix, row, scaleSides, stack } from '../../linalg/matrix';
import { singularValues, twoNorm } from '../../linalg/svd';
import { allFinite, maxAbs, sum, vectorOf } from '../../linalg/vector';
import { PolynomialEquations } from './roots/equations';
import type { ComplexPoint, PolynomialRoot } from './roots/point';

export interface SolutionQuality {
  /** (4.1) of Bender and Telen (2022). */
  backwardError: number;
  /** 1/σmin of the Jacobian; infinite at a multiple root. */
  sensitivity: number;
}

/**
 * An SVD finds the least singular value only to rounding of the largest, so it counts as at least
 * this share of that.
 */
const SVD_FLOOR = 1e-6;

/** Equations in z and conj(z) have two variables for the point's one. */
const isConjugated = (given: PolynomialEquations, point: ComplexPoint): boolean => given.variableCount > point.length;

function argumentsAt(given: PolynomialEquations, point: ComplexPoint): ComplexPoint {
  return isConjugated(given, point) ? [point[0], complex.conjugate(point[0])] : point;
}

/**
 * With `conj` it is the real Jacobian with respect to Re z and Im z. Undefined at a multiple root,
 * or if it overflows.
 */
function regularJacobian(given: PolynomialEquations, { point, multiplicity }: PolynomialRoot): Dense | undefined {
  if (multiplicity !== 1) return undefined;
  const J = given.jacobian(argumentsAt(given, point));
  if (!allFinite(J.re) || !allFinite(J.im)) return undefined;
  if (!isConjugated(given, point)) return J;
  // The derivatives of z and conj(z) by x and y.
  const chain = [
    [complex.of(1), complex.of(0, 1)],
    [complex.of(1), complex.of(0, -1)],
  ];
  const inner = complexMatrix.matrixOf(2, 2, (i, j) => chain[i][j]);
  const K = complexMatrix.multiply(J, inner);
  return stack(complexMatrix.realPart(K), complexMatrix.imaginaryPart(K));
}

/**
 * 1/σmin. A square J is inverted with its rows scaled alike, since in mixed units an SVD loses its
 * least value.
 */
function inverseNorm(J: Dense, scales: readonly number[]): number {
  if (J.rows > J.cols) return 1 / singularValues(J).at(-1)!;
  const sizes = scaleSides(null, complexMatrix.moduli(complexMatrix.from(J)), scales);
  const weights = vectorOf(J.rows, (i) => 1 / (maxAbs(row(sizes, i)) || 1));
  const factors = factorComplexLU(complexMatrix.mapParts(J, (part) => scaleSides(weights, part, null)));
  if (factors.singular) return Infinity;
  const inverse = factors.solve(diagonalMatrix(weights));
  return allFinite(inverse.re) && allFinite(inverse.im) ? twoNorm(inverse) : Infinity;
}

/** @param scales The sizes of the variables, from the balance. */
export function solutionQuality(
  given: PolynomialEquations,
  root: PolynomialRoot,
  scales: readonly number[],
): SolutionQuality {
  const x = argumentsAt(given, root.point);
  const { re, im } = given.evaluator.values(x);
  const shares = given.evaluator.termSizes(x).map((size, i) => Math.hypot(re[i], im[i]) / (size + 1));
  const J = regularJacobian(given, root);
  return {
    backwardError: sum(shares) / shares.length,
    sensitivity: J ? inverseNorm(J, scales) : Infinity,
  };
}

/** The relative gap between a stated sensitivity and the one that an SVD of the Jacobian gives. */
export function sensitivityMiss(given: PolynomialEquations, root: PolynomialRoot, stated: number): number {
  const J = regularJacobian(given, root);
  if (!J) return Number(stated !== Infinity);
  const values = singularValues(J);
  const least = values.at(-1)!;
  return Math.abs(least - 1 / stated) / (least + SVD_FLOOR * values[0] || 1);
}
