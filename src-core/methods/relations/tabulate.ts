/** Polynomials at the rows of a table. Long tables pass in pieces, so memory does not grow with rows × terms. */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Dense } from '../../linalg/complex-matrix';
import { block, column, zeros } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import type { Matrix } from '../../linalg/types';
import { indices, norm } from '../../linalg/vector';
import {
  exponentKey,
  hasRealCoefficients,
  type Exponents,
  type Multivariate,
} from '../../numerics/multivariate/polynomial';

/** Rows in a piece: with a hundred terms it stays in the processor's cache. */
export const PIECE_ROWS = 1024;

export const rowRange = (X: Dense, from: number, to: number): Dense =>
  'data' in X ? block(X, from, to) : complexMatrix.block(X, from, to);

export function* piecesOf(X: Dense, size: number = PIECE_ROWS): Iterable<Dense> {
  for (let from = 0; from < X.rows; from += size) yield rowRange(X, from, Math.min(X.rows, from + size));
}

/** A column for each term. */
export function termTable(terms: readonly Exponents[], X: Dense): Dense {
  const { rows } = X;
  const [x, y] = 'data' in X ? [X.data] : [X.re, X.im];
  const re = zeros(rows, terms.length);
  const im = y && zeros(rows, terms.length);
  const places = new Map<string, number>();
  terms.forEach((term, j) => {
    const a = column(re, j);
    const b = im && column(im, j);
    const lead = term.findIndex((power) => power > 0);
    const divisor = lead < 0 ? undefined : places.get(exponentKey(term.with(lead, term[lead] - 1)));
    let factors = [lead];
    if (divisor === undefined) {
      a.fill(1);
      factors = term.flatMap((power, k) => indices(power).map(() => k));
    } else {
      a.set(column(re, divisor));
      b?.set(column(im!, divisor));
    }
    for (const k of factors) {
      const at = k * rows;
      if (!b) for (let i = 0; i < rows; i++) a[i] *= x[at + i];
      else {
        for (let i = 0; i < rows; i++) {
          const next = a[i] * x[at + i] - b[i] * y![at + i];
          b[i] = a[i] * y![at + i] + b[i] * x[at + i];
          a[i] = next;
        }
      }
    }
    places.set(exponentKey(term), j);
  });
  return im ? complexMatrix.fromParts(re, im) : re;
}

/** A function from rows of points to a column of values for each polynomial. */
export function tabulator(polynomials: readonly Multivariate[]): (X: Dense) => Dense {
  const isTerm = ({ terms }: Multivariate): boolean =>
    terms.length === 1 && terms[0].coefficient.re === 1 && terms[0].coefficient.im === 0;
  if (polynomials.every(isTerm))
    return (X) =>
      termTable(
        polynomials.map(({ terms }) => terms[0].exponents),
        X,
      );
  const terms = [] as Exponents[];
  const places = new Map<string, number>();
  // Relations mostly share their arrays of exponents, which spares spelling them out.
  const known = new Map<Exponents, number>();
  const placeOf = (term: Exponents): number => {
    if (known.has(term)) return known.get(term)!;
    const key = exponentKey(term);
    if (!places.has(key)) places.set(key, terms.push(term) - 1);
    return known.set(term, places.get(key)!).get(term)!;
  };
  const rows = polynomials.map((p) => p.terms.map(({ exponents }) => placeOf(exponents)));
  const C = complexMatrix.zeros(terms.length, polynomials.length);
  polynomials.forEach((p, j) =>
    p.terms.forEach(({ coefficient }, t) => complexMatrix.setEntry(C, rows[j][t], j, coefficient)),
  );
  const isReal = polynomials.every(hasRealCoefficients);
  return (X) => {
    const T = termTable(terms, X);
    return isReal && 'data' in T ? multiply(T, complexMatrix.realPart(C)) : complexMatrix.multiply(T, C);
  };
}

/** Each polynomial's 2-norm over the rows. */
export function residualsOf(polynomials: readonly Multivariate[], X: Dense): number[] {
  const residuals = polynomials.map(() => 0);
  if (polynomials.length === 0) return residuals;
  const tabulate = tabulator(polynomials);
  for (const piece of piecesOf(X)) {
    const values = tabulate(piece);
    const parts: Matrix[] =
      'data' in values ? [values] : [complexMatrix.realPart(values), complexMatrix.imaginaryPart(values)];
    for (const part of parts)
      residuals.forEach((before, j) => (residuals[j] = Math.hypot(before, norm(column(part, j)))));
  }
  return residuals;
}

/** How large each term gets, if each variable stays within its extent. */
export function termBounds({ terms }: Multivariate, extents: readonly number[]): number[] {
  return terms.map(({ exponents, coefficient }) =>
    exponents.reduce((size, power, k) => size * extents[k] ** power, complex.abs(coefficient)),
  );
}
