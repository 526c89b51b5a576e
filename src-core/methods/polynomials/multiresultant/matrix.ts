/** The multiresultant matrix of section 2 in Allgower, Georg and Miranda (1992), as a function of one hidden variable. */
import { zeros } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import {
  addExponents,
  monomialCount,
  monomialsUpTo,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { Monomials } from '../roots/multiples';
import { requireSize } from '../roots/problem';

/** Each scan takes some hundred singular value decompositions of this order. */
const MAX_COLUMNS = 400;

/** An entry is the sum of coefficient × t^power over its terms. */
export interface HiddenMatrix {
  rows: number;
  cols: number;
  terms: { row: number; column: number; power: number; coefficient: number }[];
}

/**
 * The paper's square matrix, and the rectangular one of all multiples, whose rank falls only at common zeros. Equation i
 * goes with the i-th of: the variables after the hidden one, those before it, and the homogenising one.
 */
export function multiresultantMatrices(
  polynomials: readonly Multivariate[],
  hidden: number,
): { square: HiddenMatrix; full: HiddenMatrix } {
  const others = polynomials.length - 1;
  const rest = (exponents: Exponents): number[] => [...exponents.slice(hidden + 1), ...exponents.slice(0, hidden)];
  const degrees = polynomials.map(({ terms }) =>
    Math.max(1, maximum(terms.map(({ exponents }) => sum(rest(exponents))))),
  );
  const L = 1 + sum(degrees) - degrees.length;
  requireSize(
    'columns in its multiresultant matrix',
    monomialCount(others, L),
    MAX_COLUMNS,
    'Try the method bender-telen.',
  );
  const columns = new Monomials(monomialsUpTo(others, L));
  const matrixOf = (rows: [equation: number, shift: Exponents][]): HiddenMatrix => ({
    rows: rows.length,
    cols: columns.list.length,
    terms: rows.flatMap(([i, shift], row) =>
      polynomials[i].terms.map(({ exponents, coefficient }) => ({
        row,
        column: columns.placeOf(addExponents(shift, rest(exponents)))!,
        power: exponents[hidden],
        coefficient: coefficient.re,
      })),
    ),
  });
  return {
    square: matrixOf(
      columns.list.map((monomial) => {
        const i = [...monomial, L - sum(monomial)].findIndex((power, j) => power >= degrees[j]);
        return [i, monomial.map((power, j) => (j === i ? power - degrees[i] : power))];
      }),
    ),
    full: matrixOf(
      degrees.flatMap((d, i) => monomialsUpTo(others, L - d).map((shift): [number, Exponents] => [i, shift])),
    ),
  };
}

export function matrixAt({ rows, cols, terms }: HiddenMatrix, t: number): Matrix {
  const M = zeros(rows, cols);
  const powers: number[] = [];
  for (const { row, column, power, coefficient } of terms)
    M.data[row + column * rows] += coefficient * (powers[power] ??= t ** power);
  return M;
}
