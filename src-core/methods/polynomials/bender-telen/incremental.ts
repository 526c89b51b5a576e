/** Grows the null space degree by degree until the rank condition holds: Algorithm 3 of Bender and Telen (2022). */
import type { Context } from '../../../base/context';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { zeros } from '../../../linalg/matrix';
import { rankAbove, singularValues } from '../../../linalg/svd';
import { indices, maximum, sum } from '../../../linalg/vector';
import type { Exponents, Multivariate } from '../../../numerics/multivariate/polynomial';
import { columnsOf, denseSvd, macaulayMatrix, Monomials, nullSpaceOf, RANK_TOLERANCE, times } from '../roots/multiples';
import { drawDivisor, refuseRankCondition, type Cokernel, type Divisor } from './eigenvalue-step';
import { codegreeOf, dilated } from './polytope';
import { measureBlock, productPoints, type Block } from './tuples';

export interface Admissible {
  cokernel: Cokernel;
  divisor: Divisor;
  warnings: string[];
}

/** A singular value in this range is neither clearly zero nor clearly not. */
const UNCLEAR = [1e-13, 1e-8];

/**
 * Roots at infinity show only in the rows of high degree. Where one more degree adds no rank, the rows up to it belong
 * to the finite roots alone (Dreesen, Batselier and De Moor, "Back to the roots", 2012). Null if there is no such gap.
 */
function belowGap(cokernel: Cokernel, top: number, context: Context): Admissible | null {
  const { list } = cokernel.D;
  let previous = -1;
  let unclear = false;
  for (let k = 0; k <= top; k++) {
    const kept = indices(list.length).filter((row) => sum(list[row]) <= k);
    const part = complexMatrix.realIfPossible(complexMatrix.select(cokernel.N, kept, null));
    const values = singularValues(part);
    const rank = rankAbove(values, RANK_TOLERANCE);
    unclear ||= values.some((value) => value > UNCLEAR[0] && value < UNCLEAR[1]);
    if (rank === previous) {
      const D = new Monomials(kept.map((row) => list[row]));
      const finite = { ...cokernel, N: columnsOf(denseSvd(part).U, 0, rank), D, E0: D.list.filter((e) => sum(e) < k) };
      const divisor = drawDivisor(finite, context.random);
      const doubt =
        'The system has a curve at infinity, and large solutions could not be told clearly from it. Some may be missing.';
      if (divisor) return { cokernel: finite, divisor, warnings: unclear ? [doubt] : [] };
    }
    previous = rank;
  }
  return null;
}

/** The null space at the next degree, from the last one and the new rows, whose new columns come last: (3.4). */
function extend(N: complexMatrix.Dense, M: complexMatrix.Dense, context: Context): complexMatrix.Dense {
  const { realIfPossible, fromBlocks, block } = complexMatrix;
  const reduced = realIfPossible(fromBlocks([[times(columnsOf(M, 0, N.rows), N), columnsOf(M, N.rows)]]));
  const L = nullSpaceOf(reduced, context.random);
  return realIfPossible(fromBlocks([[times(N, realIfPossible(block(L, 0, N.cols)))], [block(L, N.cols, L.rows)]]));
}

/** `allowCurve` lets a system on the simplex have a curve at infinity. */
export function growCokernel(
  polynomials: readonly Multivariate[],
  block: Block,
  allowCurve: boolean,
  context: Context,
): Admissible {
  const n = block.variables.length;
  const { P, degrees } = measureBlock(polynomials, block);
  const points = (factor: number): Exponents[] => productPoints([block], [dilated(P, factor)]);
  const deciding = block.polytope ? degrees : degrees.toSorted((a, b) => b - a).slice(0, n);
  const first = Math.max(1, maximum(degrees));
  const bound = Math.max(first, sum(deciding) + 2 - (block.polytope ? codegreeOf(P) : n + 1));
  // A square system gets there for certain, so one that is too large is refused now.
  if (polynomials.length <= n) points(bound);
  let cokernel: Cokernel = { N: zeros(0), D: new Monomials([]), A0: points(1), E0: [], basis: 'monomial' };
  let used = polynomials.map(() => new Monomials([]));
  for (let degree = first; ; degree++) {
    const beyond = (known: Monomials, all: readonly Exponents[]): Exponents[] =>
      all.filter((e) => known.placeOf(e) === undefined);
    const D = new Monomials([...cokernel.D.list, ...beyond(cokernel.D, points(degree))]);
    context.progress(
      0.6 * Math.min(1, degree / bound),
      `Finding the null space at degree ${degree}, with ${D.list.length} monomials`,
    );
    const shifts = degrees.map((d) => new Monomials(points(degree - d)));
    const M = macaulayMatrix(
      polynomials,
      shifts.map(({ list }, i) => beyond(used[i], list)),
      D,
    );
    const previousCorank = degree === first ? Infinity : cokernel.N.cols;
    cokernel = { ...cokernel, N: extend(cokernel.N, M, context), D, E0: points(degree - 1) };
    used = shifts;
    // The rank in question is at most the last corank, so a null space that still grows needs no test.
    const divisor = cokernel.N.cols <= previousCorank && drawDivisor(cokernel, context.random);
    if (divisor) return { cokernel, divisor, warnings: [] };
    if (degree < bound) continue;
    // The gap widens with the degree; this limit on the search is empirical.
    if (!allowCurve || degree > 3 * bound) refuseRankCondition('tuple');
    const finite = belowGap(cokernel, degree, context);
    if (finite) return finite;
  }
}
