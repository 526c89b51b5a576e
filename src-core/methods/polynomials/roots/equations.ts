/** A system of polynomials at a point: its residual, its Jacobian and the Gauss-Newton step. */
import * as complex from '../../../linalg/complex';
import type { ComplexMatrix } from '../../../linalg/types';
import { allFinite, indices, maximum } from '../../../linalg/vector';
import { createEvaluator, type PolynomialEvaluator } from '../../../numerics/multivariate/evaluate';
import { derivative, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { newtonCorrection } from './correction';
import { pointSize, type ComplexPoint } from './point';

/** An equation is measured against its terms, with no variable counted as smaller than this. */
export const SMALLEST_VARIABLE = 0.25;

export interface GaussNewtonStep {
  /** To be added to the point. */
  change: ComplexPoint;
  /** Relative to the point's size; infinite where the equations overflow. */
  length: number;
  /** The relative residual before the step. */
  residual: number;
  /** Of the Jacobian, with rows scaled as for the residual and columns by max(1, |x_j|). */
  leastSingularValue: number;
}

/**
 * Polynomials of one basis and one set of variables, prepared for evaluation with their
 * derivatives.
 */
export class PolynomialEquations {
  readonly variableCount: number;
  readonly evaluator: PolynomialEvaluator;
  /** The Jacobian's entries, by columns. */
  private readonly derivatives: PolynomialEvaluator;

  constructor(readonly polynomials: readonly Multivariate[]) {
    this.variableCount = polynomials[0].variableCount;
    this.evaluator = createEvaluator(polynomials);
    const columns = indices(this.variableCount).map((j) => polynomials.map((p) => derivative(p, j)));
    this.derivatives = createEvaluator(columns.flat());
  }

  jacobian(x: ComplexPoint): ComplexMatrix {
    return { rows: this.polynomials.length, cols: this.variableCount, ...this.derivatives.values(x) };
  }

  /** The largest value of an equation, as a share of its terms. */
  relativeResidual(x: ComplexPoint): number {
    const { re, im } = this.evaluator.values(x);
    const sizes = this.evaluator.termSizes(x, SMALLEST_VARIABLE);
    return maximum(sizes.map((size, i) => Math.hypot(re[i], im[i]) / size));
  }

  /**
   * The least-squares step, with each equation divided by its terms' size and each large variable
   * by its own.
   */
  newtonStep(x: ComplexPoint): GaussNewtonStep {
    const f = this.evaluator.values(x);
    const J = this.jacobian(x);
    const rowSizes = this.evaluator.termSizes(x, SMALLEST_VARIABLE);
    const columnSizes = x.map((value) => Math.max(1, complex.abs(value)));
    for (let i = 0; i < J.rows; i++) {
      f.re[i] /= rowSizes[i];
      f.im[i] /= rowSizes[i];
      for (let j = 0; j < J.cols; j++) {
        J.re[i + j * J.rows] *= columnSizes[j] / rowSizes[i];
        J.im[i + j * J.rows] *= columnSizes[j] / rowSizes[i];
      }
    }
    if (![rowSizes, f.re, f.im, J.re, J.im].every(allFinite)) {
      const change = x.map(() => complex.of(0));
      return { change, length: Infinity, residual: Infinity, leastSingularValue: 0 };
    }
    const { step, leastSingularValue } = newtonCorrection(J, f);
    const change = step.map((part, j) => complex.scale(part, columnSizes[j]));
    return {
      change,
      length: maximum(change.map(complex.abs)) / pointSize(x),
      residual: maximum(f.re.map((re, i) => Math.hypot(re, f.im[i]))),
      leastSingularValue,
    };
  }
}
