/**
 * The Macaulay matrix of polynomials in two variables, (2.4) in Govindarajan and others (2024),
 * without storing it.
 */
import * as complex from '../../../linalg/complex';
import type { ComplexVector } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { degreeOf, monomialCount, type Basis, type Multivariate } from '../../../numerics/multivariate/polynomial';

/** The multiples of one equation by one power of y and the powers 0 to `height` - 1 of x. */
export interface RowBlock {
  equation: number;
  yPower: number;
  height: number;
  /** Its first row in the matrix. */
  top: number;
}

type Visitor = (column: number, re: number, im: number) => void;

export class BivariateMacaulay {
  readonly basis: Basis;
  readonly rows: number = 0;
  readonly cols: number;
  readonly blocks: RowBlock[] = [];
  /** The first column of each power of y. */
  readonly starts: number[];
  /**
   * For each equation its terms, four numbers each: the two exponents and the two parts of the
   * coefficient.
   */
  private readonly terms: Float64Array[];

  constructor(
    polynomials: readonly Multivariate[],
    readonly degree: number,
  ) {
    this.basis = polynomials[0].basis;
    this.cols = monomialCount(2, degree);
    this.starts = indices(degree + 1).map((j) => this.cols - monomialCount(2, degree - j));
    this.terms = polynomials.map(({ terms }) =>
      Float64Array.from(terms.flatMap(({ exponents, coefficient }) => [...exponents, coefficient.re, coefficient.im])),
    );
    for (const [equation, p] of polynomials.entries()) {
      for (let yPower = 0, height = degree - degreeOf(p) + 1; height > 0; yPower++, height--) {
        this.blocks.push({ equation, yPower, height, top: this.rows });
        this.rows += height;
      }
    }
  }

  /** The terms of the block's row a. A column may come more than once. */
  visitRow({ equation, yPower: b }: RowBlock, a: number, visit: Visitor): void {
    const { starts } = this;
    const terms = this.terms[equation];
    const isMonomial = this.basis === 'monomial';
    for (let t = 0; t < terms.length; t += 4) {
      const i = terms[t] | 0;
      const j = terms[t + 1] | 0;
      const re = terms[t + 2];
      const im = terms[t + 3];
      if (isMonomial) {
        visit(starts[j + b] + i + a, re, im);
        continue;
      }
      // 2 T_i T_a = T_(i+a) + T_|i-a|, and likewise in y.
      const ySum = starts[j + b];
      const yDifference = starts[Math.abs(j - b)];
      visit(ySum + i + a, re / 4, im / 4);
      visit(yDifference + i + a, re / 4, im / 4);
      visit(ySum + Math.abs(i - a), re / 4, im / 4);
      visit(yDifference + Math.abs(i - a), re / 4, im / 4);
    }
  }

  row(block: RowBlock, a: number): ComplexVector {
    const row = complex.zeroVector(this.cols);
    this.visitRow(block, a, (column, re, im) => {
      row.re[column] += re;
      row.im[column] += im;
    });
    return row;
  }

  /** Mx as `product`, and M^H Mx as `gramProduct`, in one pass over the rows. */
  apply(x: ComplexVector): { product: ComplexVector; gramProduct: ComplexVector } {
    const y = complex.zeroVector(this.rows);
    const z = complex.zeroVector(this.cols);
    let i = 0;
    const gather: Visitor = (column, re, im) => {
      y.re[i] += re * x.re[column] - im * x.im[column];
      y.im[i] += re * x.im[column] + im * x.re[column];
    };
    const scatter: Visitor = (column, re, im) => {
      z.re[column] += re * y.re[i] + im * y.im[i];
      z.im[column] += re * y.im[i] - im * y.re[i];
    };
    for (const block of this.blocks) {
      for (let a = 0; a < block.height; a++, i++) {
        this.visitRow(block, a, gather);
        this.visitRow(block, a, scatter);
      }
    }
    return { product: y, gramProduct: z };
  }
}
