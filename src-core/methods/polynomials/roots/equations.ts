/** A system of polynomials at a point: its misfit, its Jacobian and the Gauss-Newton step. */
import type { Random } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import type { Complex, ComplexMatrix } from '../../../linalg/types';
import { allFinite, indices, maximum } from '../../../linalg/vector';
import { createEvaluator, type Evaluator } from '../../../numerics/multivariate/evaluate';
import { derivative, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { correctionOf } from './correction';

export type Point = Complex[];

export interface Root {
  point: Point;
  multiplicity: number;
  /** For `multiresultant`: whether the paper's own scans proposed it. */
  foundByScan?: boolean;
}

/** An equation is measured against its terms, with no variable counted as smaller than this. */
export const SMALLEST_VARIABLE = 0.25;

export const randomComplex = (random: Random): Complex => complex.of(random.normal(), random.normal());

/** max(1, |x|), to which all lengths are relative. */
export const sizeOf = (x: Point): number => x.reduce((most, value) => Math.max(most, complex.abs(value)), 1);

export function isWithin(x: Point, y: Point, distance: number): boolean {
  return x.every((value, j) => (value.re - y[j].re) ** 2 + (value.im - y[j].im) ** 2 < distance ** 2);
}

export interface NewtonStep {
  /** To be added to the point. */
  change: Point;
  /** Relative to the point's size; infinite where the equations overflow. */
  length: number;
  misfit: number;
  /** Of the Jacobian, with rows scaled as for the misfit and columns by max(1, |x_j|). */
  leastSingularValue: number;
}

export class Equations {
  readonly variableCount: number;
  readonly evaluator: Evaluator;
  private readonly derivatives: Evaluator;

  constructor(readonly polynomials: readonly Multivariate[]) {
    this.variableCount = polynomials[0].variableCount;
    this.evaluator = createEvaluator(polynomials);
    this.derivatives = createEvaluator(
      indices(this.variableCount).flatMap((j) => polynomials.map((p) => derivative(p, j))),
    );
  }

  jacobian(x: Point): ComplexMatrix {
    return { rows: this.polynomials.length, cols: this.variableCount, ...this.derivatives.values(x) };
  }

  /** The largest value of an equation, as a share of its terms. */
  misfit(x: Point): number {
    const { re, im } = this.evaluator.values(x);
    return maximum(this.evaluator.termSizes(x, SMALLEST_VARIABLE).map((size, i) => Math.hypot(re[i], im[i]) / size));
  }

  newtonStep(x: Point): NewtonStep {
    const f = this.evaluator.values(x);
    const J = this.jacobian(x);
    const sizes = this.evaluator.termSizes(x, SMALLEST_VARIABLE);
    const widths = x.map((value) => Math.max(1, complex.abs(value)));
    for (let i = 0; i < J.rows; i++) {
      f.re[i] /= sizes[i];
      f.im[i] /= sizes[i];
      for (let j = 0; j < J.cols; j++) {
        J.re[i + j * J.rows] *= widths[j] / sizes[i];
        J.im[i + j * J.rows] *= widths[j] / sizes[i];
      }
    }
    if (![sizes, f.re, f.im, J.re, J.im].every(allFinite))
      return { change: x.map(() => complex.of(0)), length: Infinity, misfit: Infinity, leastSingularValue: 0 };
    const { step, leastSingularValue } = correctionOf(J, f);
    const change = step.map((part, j) => complex.scale(part, widths[j]));
    return {
      change,
      length: maximum(change.map(complex.abs)) / sizeOf(x),
      misfit: maximum(f.re.map((re, i) => Math.hypot(re, f.im[i]))),
      leastSingularValue,
    };
  }
}

export const moved = (x: Point, change: Point, share: number = 1): Point =>
  x.map((value, j) => complex.add(value, complex.scale(change[j], share)));
