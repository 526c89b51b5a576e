/** The rank of a bivariate Macaulay matrix, found without its null space. */
import type { Random } from '../../../base/random';
import { realForm } from '../../../linalg/complex-matrix';
import { diagonal } from '../../../linalg/matrix';
import { pivotedQR } from '../../../linalg/qr';
import { indices, minimum, sum } from '../../../linalg/vector';
import {
  degreeOf,
  monomialCount,
  monomialsUpTo,
  totalDegrees,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { macaulayMatrix, MonomialIndex } from '../macaulay-matrix';
import { balanceEquations } from '../roots/balance';
import { shareCurve } from '../roots/isolation';

/** Up to this many columns, the rank for three or more equations is found by pivoted QR. */
const MAX_FACTORED_COLUMNS = 150;
/** Shares of the largest pivot: surely rounding, and surely not. */
const PIVOT = { zero: 1e-13, nonzero: 1e-7 };

/**
 * The rank for one or two equations whose common factor has the degree `shared`: the rows less
 * their dependences.
 */
export function expectedRank(polynomials: readonly Multivariate[], degree: number, shared: number): number {
  const multiplesFrom = (own: number): number => (own > degree ? 0 : monomialCount(2, degree - own));
  const degrees = totalDegrees(polynomials);
  const dependences = degrees.length === 2 ? multiplesFrom(sum(degrees) - shared) : 0;
  return sum(degrees.map(multiplesFrom)) - dependences;
}

/**
 * From the degrees, for each degree that a common factor can have. One is sought only if `stated`
 * is not full.
 */
function ranksByCounting(given: readonly Multivariate[], degree: number, stated: number, random: Random): number[] {
  const full = expectedRank(given, degree, 0);
  if (stated === full || given.length === 1) return [full];
  if (!shareCurve(balanceEquations(given).equations.polynomials, random)) return [full];
  return indices(minimum(totalDegrees(given))).map((k) => expectedRank(given, degree, k + 1));
}

function ranksByPivotedQR(given: readonly Multivariate[], degree: number): number[] {
  const { polynomials } = balanceEquations(given).equations;
  const shifts = polynomials.map((p) => monomialsUpTo(2, degree - degreeOf(p)));
  const M = macaulayMatrix(polynomials, shifts, new MonomialIndex(monomialsUpTo(2, degree)));
  const { R } = pivotedQR(realForm(M));
  const pivots = diagonal(R).map(Math.abs);
  const rankAt = (share: number): number => pivots.filter((pivot) => pivot > share * pivots[0]).length / 2;
  const least = Math.floor(rankAt(PIVOT.nonzero));
  const most = Math.ceil(rankAt(PIVOT.zero));
  return indices(most - least + 1).map((k) => least + k);
}

/**
 * The ranks that the matrix can have, to compare with a `stated` one; undefined where there is no
 * cheap way.
 */
export function possibleRanks(
  given: readonly Multivariate[],
  degree: number,
  stated: number,
  random: Random,
): number[] | undefined {
  if (given.length <= 2) return ranksByCounting(given, degree, stated, random);
  if (monomialCount(2, degree) > MAX_FACTORED_COLUMNS) return undefined;
  return ranksByPivotedQR(given, degree);
}
