/** Keeps the units of the variables from deciding the rank. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import { scaleSides } from '../../../linalg/matrix';
import { sum } from '../../../linalg/vector';
import {
  degreeOf,
  monomialCount,
  monomialsUpTo,
  scaleVariables,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { centred, variableScales } from '../roots/scaling';
import type { NullSpace } from './null-space';

/** The powers of the scales must stay within 2 to this power, so that their squares are in range. */
const MAX_EXPONENT = 480;

/** The rank for one or two equations whose common factor has the degree `shared`: the rows less their dependences. */
export function expectedRank(polynomials: readonly Multivariate[], degree: number, shared: number): number {
  const multiples = (own: number): number => (own > degree ? 0 : monomialCount(2, degree - own));
  const degrees = polynomials.map((p) => degreeOf(p));
  return sum(degrees.map(multiples)) - (degrees.length === 2 ? multiples(sum(degrees) - shared) : 0);
}

/** The null space in the given variables, unless in balanced ones the matrix shows a higher rank. */
export function inTellingUnits(
  given: Multivariate[],
  degree: number,
  nullSpaceOf: (polynomials: Multivariate[]) => NullSpace,
): { found: NullSpace; polynomials: Multivariate[]; scales?: number[] } {
  const plain = { found: nullSpaceOf(given), polynomials: given };
  const isFull = given.length <= 2 && plain.found.rank >= expectedRank(given, degree, 0);
  if (isFull || given[0].basis !== 'monomial') return plain;
  const scales = variableScales(given);
  if (scales.every((scale) => scale === 1)) return plain;
  if (scales.some((scale) => degree * Math.abs(Math.log2(scale)) > MAX_EXPONENT)) return plain;
  const polynomials = given.map((p) => scaleVariables(centred(p), scales));
  const found = nullSpaceOf(polynomials);
  return found.rank > plain.found.rank ? { found, polynomials, scales } : plain;
}

/** Takes vectors of monomials from the balanced variables to the given ones, or with `power` -1 back. */
export function rescaleRows(
  N: complexMatrix.Dense,
  degree: number,
  scales: readonly number[] | undefined,
  power: 1 | -1,
): complexMatrix.Dense {
  if (!scales) return N;
  const factors = monomialsUpTo(2, degree).map(([i, j]) => (scales[0] ** i * scales[1] ** j) ** power);
  return complexMatrix.realIfPossible(complexMatrix.mapParts(N, (part) => scaleSides(factors, part, null)));
}
