/**
 * Polynomials at the rows of a table. Long tables pass in pieces, so memory does not grow with rows
 * × terms.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { denseRows, storedParts } from '../../../linalg/dense';
import { column, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { indices, norm } from '../../../linalg/vector';
import {
  exponentKey,
  hasRealCoefficients,
  isBareTerm,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { TermList } from './term-list';

/** Rows in a piece: with a hundred terms it stays in the processor's cache. */
export const PIECE_ROWS = 1024;

export function* piecesOf(X: Dense, size: number = PIECE_ROWS): Iterable<Dense> {
  for (let from = 0; from < X.rows; from += size) yield denseRows(X, from, Math.min(X.rows, from + size));
}

/** Multiplies column j of T by column k of X, entry by entry. T is complex if X is. */
function multiplyColumn(T: Dense, j: number, X: Dense, k: number): void {
  if ('data' in T && 'data' in X) {
    const t = column(T, j);
    const x = column(X, k);
    for (let i = 0; i < t.length; i++) t[i] *= x[i];
    return;
  }
  const { re: a, im: b } = complexMatrix.column(complexMatrix.from(T), j);
  const { re: x, im: y } = complexMatrix.column(complexMatrix.from(X), k);
  for (let i = 0; i < a.length; i++) {
    const next = a[i] * x[i] - b[i] * y[i];
    b[i] = a[i] * y[i] + b[i] * x[i];
    a[i] = next;
  }
}

/**
 * A column for each term. One whose divisor by its first variable came earlier costs a single
 * product.
 */
export function termTable(terms: readonly Exponents[], X: Dense): Dense {
  const T: Dense = 'data' in X ? zeros(X.rows, terms.length) : complexMatrix.zeros(X.rows, terms.length);
  const parts = storedParts(T);
  const places = new Map<string, number>();
  terms.forEach((term, j) => {
    const first = term.findIndex((power) => power > 0);
    const divisor = first < 0 ? undefined : places.get(exponentKey(term.with(first, term[first] - 1)));
    if (divisor === undefined) {
      column(parts[0], j).fill(1);
      const factors = term.flatMap((power, k) => indices(power).map(() => k));
      for (const k of factors) multiplyColumn(T, j, X, k);
    } else {
      for (const part of parts) column(part, j).set(column(part, divisor));
      multiplyColumn(T, j, X, first);
    }
    places.set(exponentKey(term), j);
  });
  return T;
}

/** A function from rows of points to a column of values for each polynomial. */
export function tabulator(polynomials: readonly Multivariate[]): (X: Dense) => Dense {
  if (polynomials.every(isBareTerm)) {
    const bareTerms = polynomials.map(({ terms }) => terms[0].exponents);
    return (X) => termTable(bareTerms, X);
  }
  const terms = new TermList();
  const places = polynomials.map((p) => p.terms.map(({ exponents }) => terms.add(exponents)));
  const C = complexMatrix.zeros(terms.list.length, polynomials.length);
  for (const [j, p] of polynomials.entries()) {
    p.terms.forEach(({ coefficient }, t) => complexMatrix.setEntry(C, places[j][t], j, coefficient));
  }
  const isReal = polynomials.every(hasRealCoefficients);
  return (X) => {
    const T = termTable(terms.list, X);
    return isReal && 'data' in T ? multiply(T, complexMatrix.realPart(C)) : complexMatrix.multiply(T, C);
  };
}

/** Each polynomial's 2-norm over the rows. */
export function residualNorms(polynomials: readonly Multivariate[], X: Dense): number[] {
  const residuals = polynomials.map(() => 0);
  if (polynomials.length === 0) return residuals;
  const tabulate = tabulator(polynomials);
  for (const piece of piecesOf(X)) {
    for (const part of storedParts(tabulate(piece))) {
      for (let j = 0; j < residuals.length; j++) residuals[j] = Math.hypot(residuals[j], norm(column(part, j)));
    }
  }
  return residuals;
}

/** How large each term gets, if each variable stays within its extent. */
export function termBounds({ terms }: Multivariate, extents: readonly number[]): number[] {
  return terms.map(({ exponents, coefficient }) =>
    exponents.reduce((size, power, k) => size * extents[k] ** power, complex.abs(coefficient)),
  );
}
