/** Keeps the units of the variables from deciding the rank. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { scaleSides } from '../../../linalg/matrix';
import { monomialsUpTo, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { inScaledVariables, variableScales } from '../roots/balance';
import type { BivariateNullSpace } from './null-space';
import { expectedRank } from './rank';

/** The powers of the scales must stay within 2 to this power, so that their squares are in range. */
const MAX_EXPONENT = 480;

export interface ScaledNullSpace {
  found: BivariateNullSpace;
  /** The equations whose null space it is. */
  polynomials: readonly Multivariate[];
  /** If they are in the variables x_j / scales[j], and not in the given ones. */
  scales?: number[];
}

/** The null space in the given variables, unless in balanced ones the matrix shows a higher rank. */
export function nullSpaceInBestUnits(
  given: readonly Multivariate[],
  degree: number,
  nullSpaceOf: (polynomials: readonly Multivariate[]) => BivariateNullSpace,
): ScaledNullSpace {
  const unscaled = { found: nullSpaceOf(given), polynomials: given };
  const isFull = given.length <= 2 && unscaled.found.rank >= expectedRank(given, degree, 0);
  if (isFull || given[0].basis !== 'monomial') return unscaled;
  const scales = variableScales(given);
  if (scales.every((scale) => scale === 1)) return unscaled;
  if (scales.some((scale) => degree * Math.abs(Math.log2(scale)) > MAX_EXPONENT)) return unscaled;
  const polynomials = inScaledVariables(given, scales);
  const found = nullSpaceOf(polynomials);
  return found.rank > unscaled.found.rank ? { found, polynomials, scales } : unscaled;
}

/**
 * Takes vectors of monomials from the balanced variables to the given ones, or with `power` -1
 * back.
 */
export function rescaleMonomials(
  N: Dense,
  degree: number,
  scales: readonly number[] | undefined,
  power: 1 | -1,
): Dense {
  if (!scales) return N;
  const factors = monomialsUpTo(2, degree).map(([i, j]) => (scales[0] ** i * scales[1] ** j) ** power);
  return complexMatrix.realIfPossible(complexMatrix.mapParts(N, (part) => scaleSides(factors, part, null)));
}
