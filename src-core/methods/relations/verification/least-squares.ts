/** Whether a model of a column meets the normal equations. */
import * as complex from '../../../linalg/complex';
import type { Dense } from '../../../linalg/complex-matrix';
import { storedParts } from '../../../linalg/dense';
import { column } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { dot, maximum, norm } from '../../../linalg/vector';
import { unitExponents, type Exponents, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { piecesOf, tabulator, termTable } from '../table/tabulate';

/** The model less the target, which becomes one more variable after the model's own. */
export function modelError({ variableCount, terms }: Multivariate): Multivariate {
  const widened = terms.map(({ exponents, coefficient }) => ({ exponents: [...exponents, 0], coefficient }));
  const target = { exponents: unitExponents(variableCount + 1, variableCount), coefficient: complex.of(-1) };
  return { variableCount: variableCount + 1, basis: 'monomial', terms: [...widened, target] };
}

/** Column j of X with the one column of y. A part that is not stored is zero. */
function partProduct(X: Matrix | undefined, j: number, y: Matrix | undefined): number {
  return X && y ? dot(column(X, j), y.data) : 0;
}

/**
 * The largest part of the error along any term, which least squares makes 0. The rows end with the
 * target.
 */
export function largestProjection(error: Multivariate, terms: readonly Exponents[], rows: Dense): number {
  const errorAt = tabulator([error]);
  const widened = terms.map((term) => [...term, 0]);
  const products = complex.zeroVector(terms.length);
  const squares = new Float64Array(terms.length);
  for (const piece of piecesOf(rows)) {
    // The terms are a + ib, and the error is p + iq.
    const [a, b] = storedParts(termTable(widened, piece));
    const [p, q] = storedParts(errorAt(piece));
    for (let j = 0; j < terms.length; j++) {
      products.re[j] += partProduct(a, j, p) + partProduct(b, j, q);
      products.im[j] += partProduct(a, j, q) - partProduct(b, j, p);
      squares[j] += norm(column(a, j)) ** 2 + (b ? norm(column(b, j)) ** 2 : 0);
    }
  }
  return maximum(squares.map((square, j) => Math.hypot(products.re[j], products.im[j]) / Math.sqrt(square)));
}
