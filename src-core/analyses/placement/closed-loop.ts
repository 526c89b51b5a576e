/** What a gain really does, computed from the closed loop alone. Both analyses report it and check it alike. */
import { formatNumber } from '../../figures/format';
import { subtract } from '../../linalg/matrix';
import { multiply } from '../../linalg/product';
import type { Matrix } from '../../linalg/types';
import { checkAtMost, type Check } from '../analysis';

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
  const meaning = `The poles, computed afresh from the closed loop, are within ${formatNumber(error, 2)} of those wanted (relative above 1).`;
  return checkAtMost('Pole error', error, REACHED, meaning, advice);
}
