/**
 * The multiresultant matrix of section 2 in Allgower, Georg and Miranda (1992), as a function of
 * one hidden variable.
 */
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
import { MonomialIndex } from '../macaulay-matrix';
import { requireSystemSize } from '../size-limit';

/** Each scan takes some hundred singular value decompositions of this order. */
const MAX_COLUMNS = 400;

/** An entry is the sum of coefficient × t^power over its terms. */
export interface HiddenVariableMatrix {
  rows: number;
  cols: number;
  terms: { row: number; column: number; power: number; coefficient: number }[];
}

/** An equation times a monomial in the variables that are not hidden. */
interface Multiple {
  equation: number;
  shift: Exponents;
}

/**
 * The paper's square matrix, and the rectangular one of all multiples, whose rank falls only at
 * common zeros. Equation i goes with the i-th of: the variables after the hidden one, those before
 * it, and the homogenising one.
 */
export function multiresultantMatrices(
  polynomials: readonly Multivariate[],
  hidden: number,
): { square: HiddenVariableMatrix; full: HiddenVariableMatrix } {
  const visibleCount = polynomials.length - 1;
  const visible = (exponents: Exponents): number[] => [...exponents.slice(hidden + 1), ...exponents.slice(0, hidden)];
  const degrees = polynomials.map(({ terms }) => {
    const termDegrees = terms.map(({ exponents }) => sum(visible(exponents)));
    return Math.max(1, maximum(termDegrees));
  });
  const L = 1 + sum(degrees) - degrees.length;
  const size = monomialCount(visibleCount, L);
  requireSystemSize('columns in its multiresultant matrix', size, MAX_COLUMNS, 'Try the method bender-telen.');
  const columns = new MonomialIndex(monomialsUpTo(visibleCount, L));

  function matrixOf(multiples: Multiple[]): HiddenVariableMatrix {
    const terms = multiples.flatMap(({ equation, shift }, row) =>
      polynomials[equation].terms.map(({ exponents, coefficient }) => ({
        row,
        column: columns.placeOf(addExponents(shift, visible(exponents)))!,
        power: exponents[hidden],
        coefficient: coefficient.re,
      })),
    );
    return { rows: multiples.length, cols: size, terms };
  }

  /**
   * Macaulay's choice: the first equation whose variable divides the monomial to that equation's
   * degree.
   */
  function multipleFor(monomial: Exponents): Multiple {
    const homogeneous = [...monomial, L - sum(monomial)];
    const equation = homogeneous.findIndex((power, j) => power >= degrees[j]);
    const shift = monomial.map((power, j) => (j === equation ? power - degrees[j] : power));
    return { equation, shift };
  }

  const allMultiples = degrees.flatMap((degree, equation) =>
    monomialsUpTo(visibleCount, L - degree).map((shift) => ({ equation, shift })),
  );
  return { square: matrixOf(columns.list.map(multipleFor)), full: matrixOf(allMultiples) };
}

/** The matrix where the hidden variable is t. */
export function hiddenMatrixAt({ rows, cols, terms }: HiddenVariableMatrix, t: number): Matrix {
  const M = zeros(rows, cols);
  const powers: number[] = [];
  for (const { row, column, power, coefficient } of terms) {
    powers[power] ??= t ** power;
    M.data[row + column * rows] += coefficient * powers[power];
  }
  return M;
}
