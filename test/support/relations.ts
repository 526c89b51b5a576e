import { inverse } from '../../src-core/linalg/lu';
import { add, diagonalMatrix, fromRows, shift } from '../../src-core/linalg/matrix';
import { multiply } from '../../src-core/linalg/product';
import { randomMatrix } from '../../src-core/linalg/random-matrix';
import { indices } from '../../src-core/linalg/vector';
import { basisOver } from '../../src-core/methods/relations/search/chosen-terms';
import { compareTerms } from '../../src-core/numerics/multivariate/order-ideal';
import { monomialsUpTo } from '../../src-core/numerics/multivariate/polynomial';

const namesFor = (count) => indices(count).map((k) => `x${k + 1}`);

export const table = (points) => ({ kind: 'measurements', variables: namesFor(points[0].length), points });

export const randomPoints = (random, rows, cols) =>
  indices(rows).map(() => indices(cols).map(() => 2 * random.uniform() - 1));

/** The border basis of some points over the lowest terms, with noise in its coefficients. */
export function noisyBasis(random, points, noise) {
  const n = points[0].length;
  const orderIdeal = monomialsUpTo(n, 8).sort(compareTerms).slice(0, points.length);
  const exact = basisOver(orderIdeal, fromRows(points), () => {
    throw new Error('The points are not generic');
  });
  const relations = exact.relations.map(({ polynomial: { terms } }) => ({
    exponents: terms.map(({ exponents }) => exponents),
    coefficients: terms.map(({ coefficient }) => coefficient.re + noise * random.normal()),
  }));
  return { kind: 'border-basis', variables: namesFor(n), orderIdeal, relations };
}

/** Matrices with common eigenvectors, plus noise; `values` has a row for each vector. */
export function noisyFamily(random, order, count, noise) {
  const V = shift(randomMatrix(random, order), 3 * Math.sqrt(order));
  const values = randomPoints(random, order, count);
  const matrices = indices(count).map((k) =>
    add(multiply(V, diagonalMatrix(values.map((row) => row[k])), inverse(V)), randomMatrix(random, order), noise),
  );
  return { model: { kind: 'matrix-family', matrices }, values };
}

/** How far the worst of the wanted rows lies from the nearest row found. */
export const missedBy = (found, wanted) =>
  Math.max(...wanted.map((p) => Math.min(...found.map((q) => Math.hypot(...p.map((x, k) => x - q[k]))))));
