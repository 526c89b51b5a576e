/** Balances a system by powers of two, after Sorber, Van Barel and De Lathauwer (2014), section 2.2. */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { fromColumns, fromRows } from '../../../linalg/matrix';
import { leastSquares } from '../../../linalg/svd';
import { indices, sum } from '../../../linalg/vector';
import {
  coefficientNorm,
  normalized,
  scaled,
  scaleVariables,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { PolynomialEquations } from './equations';
import type { ComplexPoint } from './point';

/** What every solver is given. */
export interface BalancedEquations {
  /** In the variables x_j / scales[j], each with coefficients of length 1. */
  equations: PolynomialEquations;
  scales: number[];
}

/**
 * Homogeneous equations leave a common factor of the scales open. This cut of the least squares
 * keeps it at 1.
 */
const SCALE_RANK_TOLERANCE = 1e-10;

/** Of an even number of values, the larger of the middle two. */
export const upperMedian = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const logSizes = (p: Multivariate): number[] => p.terms.map(({ coefficient }) => Math.log2(complex.abs(coefficient)));

/** Times the power of two that takes the median coefficient near 1: (2.13). */
export function centreCoefficients(p: Multivariate): Multivariate {
  return scaled(p, 2 ** -Math.round(upperMedian(logSizes(p))));
}

/** The centred equations in the variables x_j / scales[j]. */
export function inScaledVariables(polynomials: readonly Multivariate[], scales: readonly number[]): Multivariate[] {
  return polynomials.map((p) => scaleVariables(centreCoefficients(p), scales));
}

/**
 * A row for each term: its exponents, and last the logarithm that they should make up for, each
 * less its mean.
 */
function varianceRows(p: Multivariate): number[][] {
  const sizes = logSizes(p);
  const rows = p.terms.map(({ exponents }, t) => [...exponents, -sizes[t]]);
  const means = rows[0].map((_, j) => sum(rows.map((row) => row[j])) / rows.length);
  const divisor = Math.sqrt(Math.max(1, rows.length - 1));
  return rows.map((row) => row.map((value, j) => (value - means[j]) / divisor));
}

/** The scales of the variables that minimise the variances of the coefficients' logarithms: (2.15). */
export function variableScales(polynomials: readonly Multivariate[]): number[] {
  const rows = polynomials.flatMap(varianceRows);
  const A = fromRows(rows.map((row) => row.slice(0, -1)));
  const b = fromColumns([rows.map((row) => row.at(-1)!)]);
  const { X } = leastSquares(A, b, SCALE_RANK_TOLERANCE);
  return Array.from(X.data, (exponent) => 2 ** Math.round(exponent));
}

/** A Chebyshev series keeps its variables, whose range its basis is made for. */
function defaultScales(polynomials: readonly Multivariate[]): number[] {
  const { basis, variableCount } = polynomials[0];
  return basis === 'monomial' ? variableScales(polynomials) : indices(variableCount).map(() => 1);
}

/** No equation may be zero. Refuses if a coefficient overflows or underflows on the way. */
export function balanceEquations(
  polynomials: readonly Multivariate[],
  scales: number[] = defaultScales(polynomials),
): BalancedEquations {
  const balanced = inScaledVariables(polynomials, scales);
  const isIntact = (p: Multivariate, i: number): boolean =>
    Number.isFinite(coefficientNorm(p)) && p.terms.length === polynomials[i].terms.length;
  if (!balanced.every(isIntact))
    refuse(
      'overflow',
      'The coefficients span too many orders of magnitude to be balanced. Change the units.',
      'model.equations',
    );
  return { equations: new PolynomialEquations(balanced.map(normalized)), scales };
}

export function toBalanced(point: ComplexPoint, scales: readonly number[]): ComplexPoint {
  return point.map((value, j) => complex.scale(value, 1 / scales[j]));
}

export function fromBalanced(point: ComplexPoint, scales: readonly number[]): ComplexPoint {
  return point.map((value, j) => complex.scale(value, scales[j]));
}
