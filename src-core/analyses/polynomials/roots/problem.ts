/** What every solver is given, and what it gives back. */
import { refuse } from '../../../errors';
import { formatNumber } from '../../../figures/format';
import type { Context } from '../../analysis';
import type { Equations, Root } from './equations';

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

/** @param what Such as "monomials". */
export function requireSize(what: string, count: number, limit: number, advice: string): void {
  if (count <= limit) return;
  refuse(
    'too-large',
    `The system is too large: it needs at least ${formatNumber(count)} ${what}, where the limit is ${limit}. ${advice}`,
  );
}
