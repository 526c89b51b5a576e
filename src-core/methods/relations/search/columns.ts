/**
 * The values of polynomials on the data, compressed by Householder QR to a matrix with the same
 * inner products and no more rows than columns. Every search then works on that.
 * O(rows × columns²), in memory that is free of the rows.
 *
 * A complex column z stands as the two real columns z and iz, so one real code serves both fields.
 */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { imaginaryPart, realPart, type Dense } from '../../../linalg/complex-matrix';
import { column, fromColumns, stack, zeros } from '../../../linalg/matrix';
import { triangularFactor } from '../../../linalg/qr';
import type { Complex, Matrix } from '../../../linalg/types';
import { addScaledInPlace, allFinite, dot, indices, norm, scaleInPlace } from '../../../linalg/vector';
import { hasRealCoefficients, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { packedCondition, smallestSingularPair, solvePacked } from '../../../numerics/packed-triangle';
import { PIECE_ROWS, piecesOf, tabulator } from '../table/tabulate';

/** A residual below this share of its term's norm is rounding error. */
export const RESIDUAL_ROUNDING = 1e-12;
/** Sizes past which the product of two columns overflows. */
const LARGEST_VALUE = 1e140;
/** Each piece factors the triangle again, so it has at least this many rows for each column. */
const MIN_ROWS_PER_COLUMN = 8;

/** Each column z as the two real columns z and iz, with the real parts above the imaginary ones. */
function asReal(values: Dense): Matrix {
  const re = realPart(values);
  const im = imaginaryPart(values);
  const m = values.rows;
  const A = zeros(2 * m, 2 * values.cols);
  for (let j = 0; j < values.cols; j++) {
    const z = column(A, 2 * j);
    const iz = column(A, 2 * j + 1);
    z.set(column(re, j));
    z.set(column(im, j), m);
    iz.set(column(im, j).map((value) => -value));
    iz.set(column(re, j), m);
  }
  return A;
}

/** A column for each polynomial. Refuses values that overflow. */
export function compressValues(
  polynomials: readonly Multivariate[],
  X: Dense,
  progress?: (share: number) => void,
): TriangularColumns {
  const isReal = 'data' in X && polynomials.every(hasRealCoefficients);
  const parts = isReal ? 1 : 2;
  const tabulate = tabulator(polynomials);
  let R = zeros(0, parts * polynomials.length);
  let done = 0;
  for (const piece of piecesOf(X, Math.max(PIECE_ROWS, MIN_ROWS_PER_COLUMN * polynomials.length))) {
    const values = tabulate(piece);
    const A = isReal ? realPart(values) : asReal(values);
    if (!(norm(A.data) < LARGEST_VALUE))
      refuse('overflow', 'The powers of the values overflow. Scale the variables, or lower the degree.');
    R = triangularFactor(stack(R, A));
    done += piece.rows;
    progress?.(done / X.rows);
  }
  return new TriangularColumns(R, parts);
}

/** The combination of the kept columns and one more that comes nearest to zero. */
export interface BestRelation {
  /** Of the kept columns in their order, and last of the new one. */
  coefficients: Complex[];
  residual: number;
}

/**
 * Columns are visited from left to right. Those that are kept form a triangle, which is updated by
 * reflections.
 */
export class TriangularColumns {
  readonly kept: number[] = [];
  private readonly triangle: Float64Array[] = [];

  /** @param parts The real columns of R for each polynomial. */
  constructor(
    readonly R: Matrix,
    private readonly parts: 1 | 2,
  ) {}

  normOf(j: number): number {
    return norm(column(this.R, this.parts * j));
  }

  /** How far column j lies from the span of the first `count` kept ones. */
  distanceOf(j: number, count: number = this.kept.length): number {
    return norm(column(this.R, this.parts * j).subarray(this.parts * count));
  }

  /** Of the first `count` kept columns. */
  conditionOf(count: number): number {
    return packedCondition(this.triangle.slice(0, this.parts * count));
  }

  keep(j: number): void {
    for (let at = this.parts * j; at < this.parts * (j + 1); at++) {
      const k = this.triangle.length;
      this.clearBelow(k, at);
      this.triangle.push(column(this.R, at).subarray(0, k + 1));
    }
    this.kept.push(j);
  }

  /**
   * Makes R's column `at` zero below row k by a Householder reflection, which the later columns
   * undergo too.
   */
  private clearBelow(k: number, at: number): void {
    const x = column(this.R, at);
    const v = x.slice(k);
    if (v.every((value, i) => i === 0 || value === 0)) return;
    const diagonal = v[0] > 0 ? -norm(v) : norm(v);
    v[0] -= diagonal;
    scaleInPlace(v, 1 / norm(v));
    for (let later = at + 1; later < this.R.cols; later++) {
      const y = column(this.R, later).subarray(k);
      addScaledInPlace(y, -2 * dot(v, y), v);
    }
    x.fill(0, k);
    x[k] = diagonal;
  }

  /** By least squares over the first `count` kept columns, with the coefficient 1 for column j. */
  monicRelation(j: number, count: number = this.kept.length): BestRelation {
    const x = solvePacked(this.triangle, column(this.R, this.parts * j).subarray(0, this.parts * count));
    scaleInPlace(x, -1);
    return { coefficients: [...this.toComplex(x), complex.of(1)], residual: this.distanceOf(j, count) };
  }

  /**
   * The smallest singular vector of the kept columns and column j, with a last entry that is not
   * negative.
   */
  unitRelation(j: number): BestRelation {
    const k = this.triangle.length;
    const distance = this.distanceOf(j);
    if (distance <= Number.EPSILON * this.normOf(j)) {
      const { coefficients } = this.monicRelation(j);
      const length = norm(coefficients.map(complex.abs));
      return { coefficients: coefficients.map((c) => complex.scale(c, 1 / length)), residual: distance / length };
    }
    // What is left of z and of iz is orthogonal, and of one length.
    const added = indices(this.parts).map((part) => {
      const r = new Float64Array(k + part + 1);
      r.set(column(this.R, this.parts * j + part).subarray(0, k));
      return r.fill(distance, k + part);
    });
    const { value, vector } = smallestSingularPair([...this.triangle, ...added]);
    const coefficients = this.toComplex(vector);
    const last = coefficients.pop()!;
    const modulus = complex.abs(last);
    const phase = modulus > 0 ? complex.divide(complex.of(modulus), last) : complex.of(1);
    const turned = coefficients.map((c) => complex.multiply(c, phase));
    return { coefficients: [...turned, complex.of(modulus)], residual: value };
  }

  /** Some kept columns, kept again, and column j after them. */
  restrictedTo(kept: readonly number[], j: number): TriangularColumns {
    const { R, parts } = this;
    const chosen = [...kept, j].flatMap((at) => indices(parts).map((part) => column(R, parts * at + part)));
    const restricted = new TriangularColumns(triangularFactor(fromColumns(chosen)), parts);
    kept.forEach((_, at) => restricted.keep(at));
    return restricted;
  }

  private toComplex(x: Float64Array): Complex[] {
    if (!allFinite(x)) refuse('overflow', 'The coefficients overflow. Scale the variables, or lower the degree.');
    const { parts } = this;
    return indices(x.length / parts).map((k) => complex.of(x[parts * k], parts === 2 ? x[2 * k + 1] : 0));
  }
}
