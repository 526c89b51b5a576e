/** The vector of all minors of a gain, in which the closed loop's characteristic polynomial is linear. */
import { type Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import { factorLU } from '../../../linalg/lu';
import { fromRows, select } from '../../../linalg/matrix';
import { randomMatrix } from '../../../linalg/random-matrix';
import { nullSpace } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { indices, vectorOf } from '../../../linalg/vector';
import {
  fromTerms,
  monomialCount,
  productOf,
  scaled,
  sumOf,
  unitExponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';

function subsets(count: number, size: number): number[][] {
  if (size === 0) return [[]];
  return indices(count).flatMap((last) => subsets(last, size - 1).map((rest) => [...rest, last]));
}

export const minorCount = (inputs: number, outputs: number): number => monomialCount(inputs, outputs);

/** The gains, real, complex or infinite, that give mp poles: Schubert's (mp)! Π i!/(p + i)! over i < m. */
export function gainCount(inputs: number, outputs: number): number {
  const factorial = (k: number): number => indices(k).reduce((product, j) => product * (j + 1), 1);
  const shares = indices(inputs).map((i) => factorial(i) / factorial(outputs + i));
  return Math.round(shares.reduce((product, share) => product * share, factorial(inputs * outputs)));
}

/** The empty minor, 1; then K's entries, by columns; then the larger minors. */
export function minorsOf(K: Matrix): Float64Array {
  const larger = indices(Math.min(K.rows, K.cols) - 1).flatMap((k) =>
    subsets(K.rows, k + 2).flatMap((rows) =>
      subsets(K.cols, k + 2).map((cols) => {
        const factors = factorLU(select(K, rows, cols));
        return factors.determinantSign() * Math.exp(factors.logDeterminant());
      }),
    ),
  );
  return Float64Array.of(1, ...K.data, ...larger);
}

/** The quadratic relations among the minors (Plücker's), where the minors are Z (1, t), as polynomials in t. */
export function minorRelations(inputs: number, outputs: number, Z: Matrix, random: Random): Multivariate[] {
  const pairs = indices(Z.rows).flatMap((a) => indices(a + 1).map((b) => [a, b]));
  const samples = indices(2 * pairs.length).map(() => {
    const minors = minorsOf(randomMatrix(random, inputs, outputs));
    return vectorOf(pairs.length, (k) => minors[pairs[k][0]] * minors[pairs[k][1]]);
  });
  const relations = nullSpace(fromRows(samples), 1e-10);
  const n = Z.cols - 1;
  const forms = indices(Z.rows).map((a) =>
    fromTerms(
      n,
      indices(Z.cols).map((j) => ({
        exponents: unitExponents(n, j - 1),
        coefficient: complex.of(Z.data[a + j * Z.rows]),
      })),
    ),
  );
  const products = pairs.map(([a, b]) => productOf(forms[a], forms[b]));
  return indices(relations.cols).map((r) =>
    sumOf(products.map((product, k) => scaled(product, relations.data[k + r * pairs.length]))),
  );
}
