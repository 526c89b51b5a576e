/** Balances a system by powers of two, after Sorber, Van Barel and De Lathauwer (2014), section 2.2. */
import * as complex from '../../../linalg/complex';
import { fromColumns, fromRows } from '../../../linalg/matrix';
import { leastSquares } from '../../../linalg/svd';
import { sum } from '../../../linalg/vector';
import { scaled, type Multivariate } from '../../../numerics/multivariate/polynomial';

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const logSizes = (p: Multivariate): number[] => p.terms.map(({ coefficient }) => Math.log2(complex.abs(coefficient)));

/** With the median coefficient near 1: (2.13). */
export const centred = (p: Multivariate): Multivariate => scaled(p, 2 ** -Math.round(median(logSizes(p))));

/** The scales of the variables that minimise the variances of the coefficients' logarithms: (2.15). */
export function variableScales(polynomials: readonly Multivariate[]): number[] {
  const rows = polynomials.flatMap((p) => {
    const sizes = logSizes(p);
    const table = p.terms.map(({ exponents }, t) => [...exponents, -sizes[t]]);
    const means = table[0].map((_, j) => sum(table.map((row) => row[j])) / table.length);
    return table.map((row) => row.map((value, j) => (value - means[j]) / Math.sqrt(Math.max(1, table.length - 1))));
  });
  const { X } = leastSquares(
    fromRows(rows.map((row) => row.slice(0, -1))),
    fromColumns([rows.map((row) => row.at(-1)!)]),
    1e-10,
  );
  return Array.from(X.data, (exponent) => 2 ** Math.round(exponent));
}
