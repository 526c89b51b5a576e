/** Macaulay matrices: a row for each multiple of a polynomial, and a column for each monomial. */
import { requireDenseEntries } from '../../../base/limits';
import { type Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { columnRange, identity, scale } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { randomMatrix } from '../../../linalg/random-matrix';
import { complexSvd, rankAbove, svd } from '../../../linalg/svd';
import type { ComplexMatrix } from '../../../linalg/types';
import {
  exponentKey,
  productExponents,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';

/** Singular values below this share of the largest count as zero. */
export const RANK_TOLERANCE = 1e-10;

export class Monomials {
  private readonly places: Map<string, number>;

  constructor(readonly list: readonly Exponents[]) {
    this.places = new Map(list.map((exponents, k) => [exponentKey(exponents), k]));
  }

  placeOf(exponents: Exponents): number | undefined {
    return this.places.get(exponentKey(exponents));
  }
}

/** A column may occur more than once. */
export type SparseRow = { column: number; re: number; im: number }[];

/** The products of p with each of `shifts`. Terms outside `columns` are left out. */
export function multiples(p: Multivariate, shifts: readonly Exponents[], columns: Monomials): SparseRow[] {
  return shifts.map((shift) => {
    const row: SparseRow = [];
    for (const { exponents, coefficient } of p.terms) {
      const products = productExponents(exponents, shift, p.basis);
      for (const product of products) {
        const column = columns.placeOf(product);
        if (column !== undefined)
          row.push({ column, re: coefficient.re / products.length, im: coefficient.im / products.length });
      }
    }
    return row;
  });
}

/** The multiples of each polynomial by its own shifts, as a real matrix if it can be. */
export function macaulayMatrix(
  polynomials: readonly Multivariate[],
  shifts: readonly (readonly Exponents[])[],
  columns: Monomials,
): Dense {
  const rows = shifts.flat().length;
  requireDenseEntries('The Macaulay matrix', rows, columns.list.length);
  const M = complexMatrix.zeros(rows, columns.list.length);
  let i = 0;
  polynomials.forEach((p, k) => {
    for (const row of multiples(p, shifts[k], columns)) {
      for (const { column, re, im } of row) {
        M.re[i + column * rows] += re;
        M.im[i + column * rows] += im;
      }
      i++;
    }
  });
  return complexMatrix.realIfPossible(M);
}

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

/** AB, which stays real if both are. */
export const times = (A: Dense, B: Dense): Dense =>
  'data' in A && 'data' in B ? multiply(A, B) : complexMatrix.multiply(A, B);

export const denseSvd = (A: Dense, full: boolean = false): { U: Dense; values: Float64Array; V: Dense } =>
  'im' in A ? complexSvd(A, full) : svd(A, full);

export const columnsOf = (A: Dense, left: number, right: number = A.cols): Dense =>
  'im' in A ? complexMatrix.block(A, 0, A.rows, left, right) : columnRange(A, left, right);

/** Spare rows in a random compression, which keep it well conditioned. */
const OVERSAMPLING = 20;

/**
 * An orthonormal basis of the null space of a matrix whose rows have a length of up to 1. A tall one is first compressed
 * by a random matrix: lines 1 to 3 of Algorithm 2 in Bender and Telen (2022).
 */
export function nullSpaceOf(M: Dense, random: Random): Dense {
  if (M.rows === 0) return identity(M.cols);
  const height = M.cols + OVERSAMPLING;
  const A = M.rows > 2 * height ? times(scale(randomMatrix(random, height, M.rows), height ** -0.5), M) : M;
  const { values, V } = denseSvd(A, A.rows < A.cols);
  return columnsOf(V, rankAbove(values, RANK_TOLERANCE * Math.max(1, values[0])));
}
