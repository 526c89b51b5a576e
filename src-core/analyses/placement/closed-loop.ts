/** What a gain really does, computed from the closed loop alone. Both analyses report it and check it alike. */
import { formatNumber } from '../../figures/format';
import * as complex from '../../linalg/complex';
import { subtract } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import type { Complex, Matrix } from '../../linalg/types';
import { indexOfMaximum } from '../../linalg/vector';
import { instability } from '../../numerics/poles';
import { checkAtMost, type Check } from '../analysis';
import { describePole } from '../shared/pole-map';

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
