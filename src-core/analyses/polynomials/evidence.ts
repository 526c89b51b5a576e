/** How well each solution fits the equations as the user gave them. */
import { counted, formatNumber } from '../../figures/format';
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { stack } from '../../linalg/matrix';
import { singularValues } from '../../linalg/svd';
import { allFinite, maximum, sum } from '../../linalg/vector';
import { checkAtMost, type Check } from '../analysis';
import type { Equations, Point, Root } from './roots/equations';

/** A backward error above this is far from what refinement reaches. */
const DOUBTFUL_BACKWARD_ERROR = 1e-10;
/** About the accuracy with which a table shows a solution. */
const DOUBTFUL_CORRECTION = 1e-8;

/** The real Jacobian with respect to Re z and Im z, from the derivatives by z and conj(z). */
function realJacobian(J: complexMatrix.Dense): complexMatrix.Dense {
  const K = complexMatrix.multiply(
    J,
    complexMatrix.matrixOf(2, 2, (i, j) => (j === 0 ? complex.of(1) : complex.of(0, 1 - 2 * i))),
  );
  return stack(complexMatrix.realPart(K), complexMatrix.imaginaryPart(K));
}

/** The backward error is (4.1) of Bender and Telen (2022), and the sensitivity 1/σmin of the Jacobian. */
export function measure(
  given: Equations,
  { point, multiplicity }: Root,
): { backwardError: number; sensitivity: number } {
  const conjugated = given.variableCount > point.length;
  const x: Point = conjugated ? [point[0], complex.conjugate(point[0])] : point;
  const { re, im } = given.evaluator.values(x);
  const backwardError =
    sum(given.evaluator.termSizes(x).map((size, i) => Math.hypot(re[i], im[i]) / (size + 1))) / re.length;
  const J = given.jacobian(x);
  const regular = multiplicity === 1 && allFinite(J.re) && allFinite(J.im);
  return {
    backwardError,
    sensitivity: regular ? 1 / singularValues(conjugated ? realJacobian(J) : J).at(-1)! : Infinity,
  };
}

/** `corrections` are the relative errors that Newton's method and the conditioning leave possible at the simple roots. */
export function judge(
  roots: readonly Root[],
  backwardErrors: number[],
  corrections: number[],
): { checks: Check[]; warnings: string[] } {
  const [backwardError, correction] = [backwardErrors, corrections].map((values) => Math.max(0, maximum(values)));
  const multiple = roots.filter(({ multiplicity }) => multiplicity > 1).length;
  const warnings = [
    multiple > 0 &&
      `The list holds ${counted(multiple, 'multiple root')}. The least change of a coefficient splits such a root, or makes it complex.`,
    backwardError > DOUBTFUL_BACKWARD_ERROR &&
      `A solution has a backward error of ${formatNumber(backwardError, 2)}. Do not rely on its last digits.`,
    correction > DOUBTFUL_CORRECTION &&
      'A solution is ill-conditioned: it may be a multiple root, or stand for several close ones, and others may be missing.',
  ].filter((text) => typeof text === 'string');
  const checks = [
    checkAtMost(
      'Backward error',
      backwardError,
      DOUBTFUL_BACKWARD_ERROR,
      "The largest value of the equations at a solution, as a share of their terms' sizes.",
      'Rescale the equations, or try another method.',
    ),
    checkAtMost(
      'Accuracy',
      correction,
      DOUBTFUL_CORRECTION,
      'The most that a further Newton step, or rounding the coefficients, would move a simple solution, relative to its size.',
      'Fewer digits are right than are shown. At high degree, try the Chebyshev basis.',
    ),
  ];
  return { checks, warnings };
}
