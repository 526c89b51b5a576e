/** Bender and Telen, "Yet another eigenvalue algorithm for solving polynomial systems", 2022. */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { indices } from '../../../linalg/vector';
import { degreeOf, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { requireEnoughEquations } from '../roots/isolation';
import { macaulayMatrix, Monomials, nullSpaceOf } from '../roots/multiples';
import type { Answer, Problem } from '../roots/problem';
import { drawDivisor, refuseRankCondition, rootsFromCokernel, type Cokernel } from './eigenvalue-step';
import { growCokernel, type Admissible } from './incremental';
import { eliminateLinear } from './linear';
import { explicitTuple, mixedTuple, type Block, type Tuple } from './tuples';

export interface TupleChoice {
  tuple?: 'auto' | 'explicit' | 'mixed' | 'incremental';
  /** They must cover the variables. */
  blocks?: Block[];
}

function fromTuple(polynomials: readonly Multivariate[], { A0, E0, E, D: list }: Tuple, context: Context): Admissible {
  context.progress(0.1, `Finding the null space, with ${list.length} monomials`);
  const D = new Monomials(list);
  const cokernel: Cokernel = {
    N: nullSpaceOf(macaulayMatrix(polynomials, E, D), context.random),
    D,
    A0,
    E0,
    basis: 'monomial',
  };
  return { cokernel, divisor: drawDivisor(cokernel, context.random) ?? refuseRankCondition('tuple'), warnings: [] };
}

export function solveByBenderTelen(
  problem: Problem,
  { tuple = 'auto', blocks }: TupleChoice,
): Answer<{ monomialCount: number; corank: number }> {
  const { equations, context } = problem;
  const isFree = tuple === 'auto' && !blocks;
  const { polynomials, lift } = isFree
    ? eliminateLinear(equations.polynomials)
    : { polynomials: equations.polynomials, lift: undefined };
  if (polynomials.some((p) => degreeOf(p) === 0))
    return { roots: [], details: { monomialCount: 1, corank: 0 }, warnings: [] };
  if (polynomials.length === 0) requireEnoughEquations(equations.polynomials.slice(0, equations.variableCount - 1));
  const groups = blocks ?? [{ variables: indices(polynomials[0].variableCount) }];
  if (tuple === 'incremental' && groups.length > 1)
    refuseOption('tuple', 'The incremental tuple takes one block. Choose explicit for several.');
  const { cokernel, divisor, warnings } =
    tuple === 'mixed' || tuple === 'explicit' || groups.length > 1
      ? fromTuple(
          polynomials,
          tuple === 'mixed' ? mixedTuple(polynomials) : explicitTuple(polynomials, groups),
          context,
        )
      : growCokernel(polynomials, groups[0], isFree, context);
  const found = rootsFromCokernel(problem, cokernel, divisor, lift);
  return {
    roots: found.roots,
    details: { monomialCount: cokernel.D.list.length, corank: cokernel.N.cols },
    warnings: [...warnings, ...found.warnings],
  };
}
