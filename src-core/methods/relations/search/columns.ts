/**
 * The values of polynomials on the data, compressed by Householder QR to a matrix with the same inner products and no
 * more rows than columns. Every search then works on that. O(rows × columns²), in memory that is free of the rows.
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
import { PIECE_ROWS, piecesOf, tabulator } from '../tabulate';
import { backSubstitute, smallestSingular, type Triangle } from './extremes';

/** A residual below this share of its term's norm is rounding error. */
export const ROUNDING = 1e-12;
/** Sizes past which the product of two columns overflows. */
const LARGEST_VALUE = 1e140;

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

export function compress(polynomials: readonly Multivariate[], X: Dense, progress?: (share: number) => void): Columns {
  const parts = 'data' in X && polynomials.every(hasRealCoefficients) ? 1 : 2;
  const tabulate = tabulator(polynomials);
  let R = zeros(0, parts * polynomials.length);
  let done = 0;
  for (const piece of piecesOf(X, Math.max(PIECE_ROWS, 8 * polynomials.length))) {
    const values = tabulate(piece);
    const A = parts === 1 ? realPart(values) : asReal(values);
    if (!(norm(A.data) < LARGEST_VALUE))
      refuse('overflow', 'The powers of the values overflow. Scale the variables, or lower the degree.');
    R = triangularFactor(stack(R, A));
    progress?.((done += piece.rows) / X.rows);
  }
  return new Columns(R, parts);
}

export interface Best {
  /** Of the kept columns in their order, and last of the new one. */
  coefficients: Complex[];
  residual: number;
}

/** Columns are visited from left to right. Those that are kept form a triangle, which is updated by reflections. */
export class Columns {
  readonly kept: number[] = [];
  readonly triangle: Float64Array[] = [];

  constructor(
    readonly R: Matrix,
    readonly parts: 1 | 2,
  ) {}

  sizeOf(j: number): number {
    return norm(column(this.R, this.parts * j));
  }

  /** How far column j lies from the span of the first `count` kept ones. */
  distanceOf(j: number, count: number = this.kept.length): number {
    return norm(column(this.R, this.parts * j).subarray(this.parts * count));
  }

  keep(j: number): void {
    for (let at = this.parts * j; at < this.parts * (j + 1); at++) {
      const x = column(this.R, at);
      const k = this.triangle.length;
      const v = x.slice(k);
      if (v.some((value, i) => i > 0 && value !== 0)) {
        const length = v[0] > 0 ? -norm(v) : norm(v);
        v[0] -= length;
        scaleInPlace(v, 1 / norm(v));
        for (let later = at + 1; later < this.R.cols; later++) {
          const y = column(this.R, later).subarray(k);
          addScaledInPlace(y, -2 * dot(v, y), v);
        }
        x.fill(0, k)[k] = length;
      }
      this.triangle.push(x.subarray(0, k + 1));
    }
    this.kept.push(j);
  }

  /** By least squares over the first `count` kept columns, with the coefficient 1 for column j. */
  monicRelation(j: number, count: number = this.kept.length): Best {
    const x = backSubstitute(this.triangle, column(this.R, this.parts * j).subarray(0, this.parts * count));
    scaleInPlace(x, -1);
    return { coefficients: [...this.toComplex(x), complex.of(1)], residual: this.distanceOf(j, count) };
  }

  /** The smallest singular vector of the kept columns and column j, with a last entry that is not negative. */
  unitRelation(j: number): Best {
    const k = this.triangle.length;
    const distance = this.distanceOf(j);
    if (distance <= Number.EPSILON * this.sizeOf(j)) {
      const { coefficients } = this.monicRelation(j);
      const length = norm(coefficients.map(complex.abs));
      return { coefficients: coefficients.map((c) => complex.scale(c, 1 / length)), residual: distance / length };
    }
    // What is left of z and of iz is orthogonal, and of one length.
    const added: Triangle = indices(this.parts).map((part) => {
      const r = new Float64Array(k + part + 1);
      r.set(column(this.R, this.parts * j + part).subarray(0, k));
      return r.fill(distance, k + part);
    });
    const { value, vector } = smallestSingular([...this.triangle, ...added]);
    const coefficients = this.toComplex(vector);
    const last = coefficients.pop()!;
    const phase = complex.abs(last) > 0 ? complex.divide(complex.of(complex.abs(last)), last) : complex.of(1);
    const turned = coefficients.map((c) => complex.multiply(c, phase));
    return { coefficients: [...turned, complex.of(complex.abs(last))], residual: value };
  }

  /** Some kept columns, kept again, and column j after them. */
  restrictedTo(kept: readonly number[], j: number): Columns {
    const { R, parts } = this;
    const chosen = [...kept, j].flatMap((at) => indices(parts).map((part) => column(R, parts * at + part)));
    const restricted = new Columns(triangularFactor(fromColumns(chosen)), parts);
    kept.forEach((_, at) => restricted.keep(at));
    return restricted;
  }

  private toComplex(x: Float64Array): Complex[] {
    if (!allFinite(x)) refuse('overflow', 'The coefficients overflow. Scale the variables, or lower the degree.');
    const { parts } = this;
    return indices(x.length / parts).map((k) => complex.of(x[parts * k], parts === 2 ? x[2 * k + 1] : 0));
  }
}
