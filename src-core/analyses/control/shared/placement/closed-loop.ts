/** What a gain really does, computed from the closed loop alone. Both analyses report it and check it alike. */
import { formatNumber } from '../../../../base/format';
import * as complex from '../../../../linalg/complex';
import * as complexMatrix from '../../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../../linalg/lu';
import { subtract } from '../../../../linalg/matrix';
import { multiply } from '../../../../linalg/product';
import type { Complex, ComplexMatrix, Matrix } from '../../../../linalg/types';
import { allFinite, indexOfMaximum } from '../../../../linalg/vector';
import { describePole } from '../../../../methods/dynamics/roots/describe-pole';
import { instability } from '../../../../methods/dynamics/roots/poles';
import { checkAtMost, type Check } from '../../../analysis';

/** The pole error up to which the poles count as reached. */
export const REACHED = 1e-6;

/** The record of an iterative method. */
export interface Iteration {
  iterations: number;
  /** The method's measure at the start and after each iteration. */
  history: number[];
  converged: boolean;
}

export function closeLoop(A: Matrix, B: Matrix, K: Matrix): Matrix {
  return subtract(A, multiply(B, K));
}

/** Each pole's condition number, the length of its row of X⁻¹ for unit eigenvectors X; null if they are dependent. */
export function poleConditionsOf(X: ComplexMatrix): Float64Array | null {
  const factors = factorComplexLU(X);
  if (factors.singular) return null;
  const lengths = complexMatrix.columnNorms(factors.solve(complexMatrix.identity(X.rows), true));
  return allFinite(lengths) ? lengths : null;
}

export function checkPoleError(error: number, advice: string): Check {
  const meaning = `The poles, computed afresh from the closed loop, are within ${formatNumber(error, 2)} of those wanted, relative to their size or to 1.`;
  return checkAtMost('Pole error', error, REACHED, meaning, advice);
}

/** A sentence that names the fastest growing pole, with a space before it; empty if none grows beyond a pole's error. */
export function instabilityText(poles: readonly Complex[], dt?: number): string {
  const growing = poles.filter((pole) => instability(pole, dt) > REACHED * Math.max(1, complex.abs(pole)));
  if (growing.length === 0) return '';
  const worst = growing[indexOfMaximum(growing.map((pole) => instability(pole, dt)))];
  return ` The closed loop is unstable, through ${describePole(worst, dt)}.`;
}
