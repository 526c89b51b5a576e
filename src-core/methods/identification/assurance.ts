/** The modal assurance criterion: Allemang and Brown, "A correlation coefficient for modal vector analysis", 1982. */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { matrixOf } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/types';

/** The customary limit on one less the criterion, for a model that agrees with its test. */
export const MAX_UNLIKENESS = 0.2;

/** |xᴴy|² / (|x|²|y|²) for each column x of X and y of Y; 0 for a zero column. One matrix product. */
export function macMatrix(X: complexMatrix.Dense, Y: complexMatrix.Dense): Matrix {
  const [a, b] = [X, Y].map((shapes) => complexMatrix.columnNorms(complexMatrix.from(shapes)));
  const inner = complexMatrix.multiply(complexMatrix.adjoint(X), Y);
  return matrixOf(
    X.cols,
    Y.cols,
    (i, j) => Math.min(1, (complex.abs(complexMatrix.entry(inner, i, j)) / a[i] / b[j]) ** 2) || 0,
  );
}
