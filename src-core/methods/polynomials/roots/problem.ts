/** What every solver is given, and what it gives back. */
import type { Context } from '../../../base/context';
import { refuse } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { Equations, Point, Root } from './equations';

export interface Problem {
  /** Balanced: in the variables x_j / scales[j], each equation with coefficients of length 1. */
  equations: Equations;
  scales: number[];
  context: Context;
}

export interface Answer<Details = object> {
  /** In the scaled variables. */
  roots: Root[];
  details: Details;
  warnings: string[];
}

export const toBalanced = (point: Point, scales: readonly number[]): Point =>
  point.map((value, j) => complex.scale(value, 1 / scales[j]));

/** @param what Such as "monomials". */
export function requireSize(what: string, count: number, limit: number, advice: string): void {
  if (count <= limit) return;
  refuse(
    'too-large',
    `The system is too large: it needs at least ${formatNumber(count)} ${what}, where the limit is ${limit}. ${advice}`,
  );
}
