/**
 * Grows the null space degree by degree until the rank condition holds: Algorithm 3 of Bender and
 * Telen (2022).
 */
import type { Context } from '../../../base/context';
import type { Random } from '../../../base/random';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { denseColumns, denseSvd, joinDense, multiplyDense, selectDense } from '../../../linalg/dense';
import { zeros } from '../../../linalg/matrix';
import { rankAbove, singularValues } from '../../../linalg/svd';
import { indices, maximum, sum } from '../../../linalg/vector';
import type { Exponents, Multivariate } from '../../../numerics/multivariate/polynomial';
import { MACAULAY_RANK_TOLERANCE, macaulayMatrix, macaulayNullSpace, MonomialIndex } from '../macaulay-matrix';
import { measureBlock, productPoints, type VariableBlock } from './blocks';
import { drawDivisor, refuseRankCondition, type AdmissibleCokernel, type Cokernel } from './eigenvalue-step';
import { codegreeOf, dilated, type Polytope } from './polytope';

/** A singular value in this range is neither clearly zero nor clearly not. */
const UNCLEAR = { from: 1e-13, to: 1e-8 };
/**
 * The gap in the ranks widens with the degree. It is sought up to this multiple of the degree
 * bound. Empirical.
 */
const MAX_DEGREE_FACTOR = 3;

const UNCLEAR_GAP =
  'The system has a curve at infinity, and large solutions could not be told clearly from it. Some may be missing.';

/**
 * Roots at infinity show only in the rows of high degree. Where one more degree adds no rank, the
 * rows up to it belong to the finite roots alone (Dreesen, Batselier and De Moor, "Back to the
 * roots", 2012). Null if there is no such gap.
 */
function finitePart(cokernel: Cokernel, topDegree: number, random: Random): AdmissibleCokernel | null {
  const { list } = cokernel.D;
  let previousRank = -1;
  let isUnclear = false;
  for (let degree = 0; degree <= topDegree; degree++) {
    const rows = indices(list.length).filter((row) => sum(list[row]) <= degree);
    const part = selectDense(cokernel.N, rows, null);
    const values = singularValues(part);
    const rank = rankAbove(values, MACAULAY_RANK_TOLERANCE);
    isUnclear ||= values.some((value) => value > UNCLEAR.from && value < UNCLEAR.to);
    if (rank === previousRank) {
      const N = denseColumns(denseSvd(part).U, 0, rank);
      const D = new MonomialIndex(rows.map((row) => list[row]));
      const E0 = D.list.filter((exponents) => sum(exponents) < degree);
      const finite = { ...cokernel, N, D, E0 };
      const divisor = drawDivisor(finite, random);
      if (divisor) return { cokernel: finite, divisor, warnings: isUnclear ? [UNCLEAR_GAP] : [] };
    }
    previousRank = rank;
  }
  return null;
}

/**
 * The null space at the next degree, from the last one and the new rows M, whose new columns come
 * last: (3.4).
 */
function extendNullSpace(N: Dense, M: Dense, random: Random): Dense {
  const onOldColumns = multiplyDense(denseColumns(M, 0, N.rows), N);
  const L = macaulayNullSpace(joinDense([[onOldColumns, denseColumns(M, N.rows)]]), random);
  const weights = complexMatrix.realIfPossible(complexMatrix.block(L, 0, N.cols));
  const newRows = complexMatrix.block(L, N.cols, L.rows);
  return joinDense([[multiplyDense(N, weights)], [newRows]]);
}

/**
 * The degree at which the rank condition should hold. On the simplex it is Macaulay's bound, from
 * the n largest degrees.
 */
function degreeBound(block: VariableBlock, P: Polytope, degrees: number[]): number {
  if (block.polytope) return sum(degrees) + 2 - codegreeOf(P);
  const n = block.variables.length;
  const largest = degrees.toSorted((a, b) => b - a).slice(0, n);
  return sum(largest) - n + 1;
}

/**
 * Refuses if the condition still fails at the bound. `allowsCurve` lets a system on the simplex
 * have a curve at infinity.
 */
export function growCokernel(
  polynomials: readonly Multivariate[],
  block: VariableBlock,
  allowsCurve: boolean,
  context: Context,
): AdmissibleCokernel {
  const { P, degrees } = measureBlock(polynomials, block);
  const exponentsUpTo = (degree: number): Exponents[] => productPoints([block], [dilated(P, degree)]);
  const firstDegree = Math.max(1, maximum(degrees));
  const bound = Math.max(firstDegree, degreeBound(block, P, degrees));
  // A square system gets there for certain, so too many monomials are refused now.
  if (polynomials.length <= block.variables.length) exponentsUpTo(bound);

  let cokernel: Cokernel = { N: zeros(0), D: new MonomialIndex([]), A0: exponentsUpTo(1), E0: [], basis: 'monomial' };
  let usedShifts = polynomials.map(() => new MonomialIndex([]));
  let previousCorank = Infinity;
  for (let degree = firstDegree; ; degree++) {
    const newMonomials = cokernel.D.missingAmong(exponentsUpTo(degree));
    const D = new MonomialIndex([...cokernel.D.list, ...newMonomials]);
    const stage = `Finding the null space at degree ${degree}, with ${D.list.length} monomials`;
    context.progress(0.6 * Math.min(1, degree / bound), stage);

    const shifts = degrees.map((own) => new MonomialIndex(exponentsUpTo(degree - own)));
    const newShifts = shifts.map(({ list }, i) => usedShifts[i].missingAmong(list));
    const N = extendNullSpace(cokernel.N, macaulayMatrix(polynomials, newShifts, D), context.random);
    cokernel = { ...cokernel, N, D, E0: exponentsUpTo(degree - 1) };
    usedShifts = shifts;

    // The rank in question is at most the last corank, so a null space that still grows needs no test.
    const divisor = N.cols <= previousCorank ? drawDivisor(cokernel, context.random) : null;
    if (divisor) return { cokernel, divisor };
    previousCorank = N.cols;
    if (degree < bound) continue;

    if (!allowsCurve || degree > MAX_DEGREE_FACTOR * bound) refuseRankCondition('tuple');
    const finite = finitePart(cokernel, degree, context.random);
    if (finite) return finite;
  }
}
