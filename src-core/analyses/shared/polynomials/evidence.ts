/** The figures that are published with each solution, for the equations as the user gave them. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { diagonalMatrix, row, scaleSides, stack } from '../../../linalg/matrix';
import { singularValues, twoNorm } from '../../../linalg/svd';
import { allFinite, indices, maxAbs, maximum, sum, vectorOf } from '../../../linalg/vector';
import type { Equations, Point, Root } from '../../../methods/polynomials/roots/equations';
import { checkAtMost, type Check } from '../../analysis';

/** The solutions whose figures are checked: each costs a singular value decomposition. */
const MAX_CHECKED = 16;

const isConjugated = (given: Equations, point: Point): boolean => given.variableCount > point.length;

const argumentsAt = (given: Equations, point: Point): Point =>
  isConjugated(given, point) ? [point[0], complex.conjugate(point[0])] : point;

/** With `conj` it is the real Jacobian with respect to Re z and Im z. Undefined if it overflows. */
function jacobianAt(given: Equations, point: Point): complexMatrix.Dense | undefined {
  const J = given.jacobian(argumentsAt(given, point));
  if (!allFinite(J.re) || !allFinite(J.im)) return undefined;
  if (!isConjugated(given, point)) return J;
  const K = complexMatrix.multiply(
    J,
    complexMatrix.matrixOf(2, 2, (i, j) => (j === 0 ? complex.of(1) : complex.of(0, 1 - 2 * i))),
  );
  return stack(complexMatrix.realPart(K), complexMatrix.imaginaryPart(K));
}

/** 1/σmin. A square J is inverted with its rows scaled alike, since in mixed units an SVD loses its least value. */
function inverseNorm(J: complexMatrix.Dense, scales: readonly number[]): number {
  if (J.rows > J.cols) return 1 / singularValues(J).at(-1)!;
  const sizes = scaleSides(null, complexMatrix.moduli(complexMatrix.from(J)), scales);
  const weights = vectorOf(J.rows, (i) => 1 / (maxAbs(row(sizes, i)) || 1));
  const factors = factorComplexLU(complexMatrix.mapParts(J, (part) => scaleSides(weights, part, null)));
  if (factors.singular) return Infinity;
  const inverse = factors.solve(diagonalMatrix(weights));
  return allFinite(inverse.re) && allFinite(inverse.im) ? twoNorm(inverse) : Infinity;
}

/** The backward error is (4.1) of Bender and Telen (2022), and the sensitivity 1/σmin of the Jacobian. */
export function measure(
  given: Equations,
  { point, multiplicity }: Root,
  scales: readonly number[],
): { backwardError: number; sensitivity: number } {
  const x = argumentsAt(given, point);
  const { re, im } = given.evaluator.values(x);
  const shares = given.evaluator.termSizes(x).map((size, i) => Math.hypot(re[i], im[i]) / (size + 1));
  const J = multiplicity === 1 ? jacobianAt(given, point) : undefined;
  return { backwardError: sum(shares) / shares.length, sensitivity: J ? inverseNorm(J, scales) : Infinity };
}

/** Allows for the rounding of the SVD, which grows with the largest singular value. */
export function checkSensitivities(
  given: Equations,
  roots: readonly Root[],
  sensitivities: readonly number[],
): Check[] {
  if (roots.length === 0) return [];
  const count = Math.min(roots.length, MAX_CHECKED);
  const gaps = indices(count).map((place) => {
    const k = Math.floor((place * roots.length) / count);
    const J = roots[k].multiplicity === 1 ? jacobianAt(given, roots[k].point) : undefined;
    if (!J) return Number(sensitivities[k] !== Infinity);
    const values = singularValues(J);
    const least = values.at(-1)!;
    return Math.abs(least - 1 / sensitivities[k]) / (least + 1e-6 * values[0] || 1);
  });
  return [
    checkAtMost(
      'Sensitivities',
      maximum(gaps),
      1e-6,
      "How far a sensitivity is from the reciprocal of the Jacobian's least singular value.",
    ),
  ];
}
