/** Macaulay matrices: a row for each multiple of a polynomial, and a column for each monomial. */
import { requireDenseEntries } from '../../base/limits';
import type { Random } from '../../base/random';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Dense } from '../../linalg/complex-matrix';
import { denseColumns, denseSvd, multiplyDense } from '../../linalg/dense';
import { identity, scale } from '../../linalg/matrix';
import { randomMatrix } from '../../linalg/random-matrix';
import { rankAbove } from '../../linalg/svd';
import type { ComplexMatrix } from '../../linalg/types';
import {
  exponentKey,
  productExponents,
  type Exponents,
  type Multivariate,
} from '../../numerics/multivariate/polynomial';

/** Singular values below this share of the largest count as zero. */
export const MACAULAY_RANK_TOLERANCE = 1e-10;

/** A list of monomials, in which each can be looked up. */
export class MonomialIndex {
  private readonly places: Map<string, number>;

  constructor(readonly list: readonly Exponents[]) {
    this.places = new Map(list.map((exponents, k) => [exponentKey(exponents), k]));
  }

  placeOf(exponents: Exponents): number | undefined {
    return this.places.get(exponentKey(exponents));
  }

  /** Those of `others` that are not in the list. */
  missingAmong(others: readonly Exponents[]): Exponents[] {
    return others.filter((exponents) => this.placeOf(exponents) === undefined);
  }
}

/** A column may occur more than once. */
export type SparseRow = { column: number; re: number; im: number }[];

/** The products of p with each of `shifts`. Terms outside `columns` are left out. */
export function shiftedRows(p: Multivariate, shifts: readonly Exponents[], columns: MonomialIndex): SparseRow[] {
  return shifts.map((shift) => {
    const row: SparseRow = [];
    for (const { exponents, coefficient } of p.terms) {
      const products = productExponents(exponents, shift, p.basis);
      const re = coefficient.re / products.length;
      const im = coefficient.im / products.length;
      for (const product of products) {
        const column = columns.placeOf(product);
        if (column !== undefined) row.push({ column, re, im });
      }
    }
    return row;
  });
}

/** The multiples of each polynomial by its own shifts, as a real matrix if it can be. */
export function macaulayMatrix(
  polynomials: readonly Multivariate[],
  shifts: readonly (readonly Exponents[])[],
  columns: MonomialIndex,
): Dense {
  const rows = shifts.flat().length;
  requireDenseEntries('The Macaulay matrix', rows, columns.list.length);
  const M = complexMatrix.zeros(rows, columns.list.length);
  let i = 0;
  polynomials.forEach((p, k) => {
    for (const row of shiftedRows(p, shifts[k], columns)) {
      for (const { column, re, im } of row) {
        M.re[i + column * rows] += re;
        M.im[i + column * rows] += im;
      }
      i++;
    }
  });
  return complexMatrix.realIfPossible(M);
}

/** The matrix of these rows, times X. */
export function applyRows(rows: readonly SparseRow[], X: ComplexMatrix): ComplexMatrix {
  const Y = complexMatrix.zeros(rows.length, X.cols);
  for (let j = 0; j < X.cols; j++) {
    for (let i = 0; i < rows.length; i++) {
      for (const { column, re, im } of rows[i]) {
        const at = column + j * X.rows;
        Y.re[i + j * Y.rows] += re * X.re[at] - im * X.im[at];
        Y.im[i + j * Y.rows] += re * X.im[at] + im * X.re[at];
      }
    }
  }
  return Y;
}

/** Spare rows in a random compression, which keep it well conditioned. */
const OVERSAMPLING = 20;

/**
 * An orthonormal basis of the null space of a matrix whose rows have a length of up to 1. A tall
 * one is first compressed by a random matrix: lines 1 to 3 of Algorithm 2 in Bender and Telen
 * (2022).
 */
export function macaulayNullSpace(M: Dense, random: Random): Dense {
  if (M.rows === 0) return identity(M.cols);
  const height = M.cols + OVERSAMPLING;
  let A = M;
  if (M.rows > 2 * height) {
    const compression = scale(randomMatrix(random, height, M.rows), height ** -0.5);
    A = multiplyDense(compression, M);
  }
  const { values, V } = denseSvd(A, A.rows < A.cols);
  const rank = rankAbove(values, MACAULAY_RANK_TOLERANCE * Math.max(1, values[0]));
  return denseColumns(V, rank);
}
