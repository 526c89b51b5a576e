/**
 * The vector of all minors of a gain, in which the closed loop's characteristic polynomial is
 * linear.
 */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import { factorLU } from '../../../linalg/lu';
import { column, fromRows, select, toRows } from '../../../linalg/matrix';
import { randomMatrix } from '../../../linalg/random-matrix';
import { nullSpace } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import {
  fromTerms,
  linearExponents,
  monomialCount,
  productOf,
  scaled,
  sumOf,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';

/**
 * The relations are exact, so the samples' singular values for them are rounding error, far below
 * this share.
 */
const RELATION_TOLERANCE = 1e-10;

/** Of the indices below `count`, each in rising order. */
function subsets(count: number, size: number): number[][] {
  if (size === 0) return [[]];
  return indices(count).flatMap((last) => subsets(last, size - 1).map((rest) => [...rest, last]));
}

/**
 * Of all orders, with the empty one: C(m + p, m), which is also the number of monomials up to
 * degree p in m variables.
 */
export const minorCount = (inputs: number, outputs: number): number => monomialCount(inputs, outputs);

/**
 * The gains, real, complex or infinite, that give mp poles: Schubert's (mp)! Π i!/(p + i)! over i <
 * m.
 */
export function gainCount(inputs: number, outputs: number): number {
  const factorial = (k: number): number => indices(k).reduce((product, j) => product * (j + 1), 1);
  const shares = indices(inputs).map((i) => factorial(i) / factorial(outputs + i));
  return Math.round(shares.reduce((product, share) => product * share, factorial(inputs * outputs)));
}

function determinantOf(A: Matrix): number {
  const factors = factorLU(A);
  return factors.determinantSign() * Math.exp(factors.logDeterminant());
}

/** The empty minor, 1; then K's entries, by columns; then the larger minors. */
export function minorsOf(K: Matrix): Float64Array {
  const minors = [1, ...K.data];
  for (let order = 2; order <= Math.min(K.rows, K.cols); order++) {
    for (const rows of subsets(K.rows, order)) {
      for (const cols of subsets(K.cols, order)) minors.push(determinantOf(select(K, rows, cols)));
    }
  }
  return Float64Array.from(minors);
}

/** Each entry of Z (1, t), as a polynomial in t. */
function affineForms(Z: Matrix): Multivariate[] {
  const n = Z.cols - 1;
  return toRows(Z).map((coefficients) => {
    const terms = linearExponents(n).map((exponents, j) => ({ exponents, coefficient: complex.of(coefficients[j]) }));
    return fromTerms(n, terms);
  });
}

/**
 * The quadratic relations among the minors (Plücker's), where the minors are Z (1, t), as
 * polynomials in t. They are found as the null space of the products of two minors at random gains.
 */
export function minorRelations(inputs: number, outputs: number, Z: Matrix, random: Random): Multivariate[] {
  const pairs = indices(Z.rows).flatMap((a) => indices(a + 1).map((b) => ({ a, b })));
  const samples = indices(2 * pairs.length).map(() => {
    const minors = minorsOf(randomMatrix(random, inputs, outputs));
    return pairs.map(({ a, b }) => minors[a] * minors[b]);
  });
  const relations = nullSpace(fromRows(samples), RELATION_TOLERANCE);
  const forms = affineForms(Z);
  const products = pairs.map(({ a, b }) => productOf(forms[a], forms[b]));
  return indices(relations.cols).map((r) => {
    const weights = column(relations, r);
    return sumOf(products.map((product, k) => scaled(product, weights[k])));
  });
}
