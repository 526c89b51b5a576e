/**
 * Bender and Telen, "Yet another eigenvalue algorithm for solving polynomial systems", 2022. An
 * admissible tuple of exponent sets gives a Macaulay matrix, and the roots are eigenvalues of
 * matrices on its null space.
 */
import type { Context } from '../../../base/context';
import { refuseOption } from '../../../base/errors';
import { indices } from '../../../linalg/vector';
import { degreeOf, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { macaulayMatrix, macaulayNullSpace, MonomialIndex } from '../macaulay-matrix';
import type { BalancedEquations } from '../roots/balance';
import { requireEnoughEquations } from '../roots/isolation';
import type { FoundRoots } from '../roots/point';
import type { VariableBlock } from './blocks';
import {
  drawDivisor,
  refuseRankCondition,
  rootsFromCokernel,
  type AdmissibleCokernel,
  type Cokernel,
} from './eigenvalue-step';
import { growCokernel } from './incremental';
import { eliminateLinear, unchangedSystem } from './linear';
import { explicitTuple, mixedTuple, type AdmissibleTuple } from './tuples';

export interface TupleChoice {
  /**
   * `auto` is `explicit` for several blocks and otherwise `incremental`. Without blocks it
   * eliminates linear equations.
   */
  tuple?: 'auto' | 'explicit' | 'mixed' | 'incremental';
  /** They must cover the variables. */
  blocks?: VariableBlock[];
}

export interface BenderTelenDetails {
  /** The columns of the Macaulay matrix. */
  monomialCount: number;
  /** The order of the eigenvalue problem. */
  corank: number;
}

/** Lines 1 to 8 of Algorithm 2. */
function cokernelOfTuple(
  polynomials: readonly Multivariate[],
  tuple: AdmissibleTuple,
  context: Context,
): AdmissibleCokernel {
  context.progress(0.1, `Finding the null space, with ${tuple.D.length} monomials`);
  const D = new MonomialIndex(tuple.D);
  const N = macaulayNullSpace(macaulayMatrix(polynomials, tuple.E, D), context.random);
  const cokernel: Cokernel = { N, D, A0: tuple.A0, E0: tuple.E0, basis: 'monomial' };
  const divisor = drawDivisor(cokernel, context.random) ?? refuseRankCondition('tuple');
  return { cokernel, divisor };
}

/**
 * Whether the choice leaves it to the solver to eliminate variables, and to cut off a curve at
 * infinity.
 */
const isAutomatic = ({ tuple = 'auto', blocks }: TupleChoice): boolean => tuple === 'auto' && !blocks;

function findCokernel(polynomials: readonly Multivariate[], choice: TupleChoice, context: Context): AdmissibleCokernel {
  const { tuple, blocks = [{ variables: indices(polynomials[0].variableCount) }] } = choice;
  if (tuple === 'incremental' && blocks.length > 1)
    refuseOption('tuple', 'The incremental tuple takes one block. Choose explicit for several.');
  if (tuple === 'mixed') return cokernelOfTuple(polynomials, mixedTuple(polynomials), context);
  if (tuple === 'explicit' || blocks.length > 1) {
    return cokernelOfTuple(polynomials, explicitTuple(polynomials, blocks), context);
  }
  return growCokernel(polynomials, blocks[0], isAutomatic(choice), context);
}

/**
 * Needs equations in the monomial basis, at least as many as the variables, with isolated
 * solutions. Gives all finite complex roots to the tolerances of `refineCandidates`, and warns if
 * some may be missing. Refuses too many monomials, and a tuple that fails the rank condition. The
 * null space costs O(monomials³).
 */
export function solveByBenderTelen(
  { equations }: BalancedEquations,
  choice: TupleChoice,
  context: Context,
): FoundRoots<BenderTelenDetails> {
  const given = equations.polynomials;
  const { polynomials, lift } = isAutomatic(choice) ? eliminateLinear(given) : unchangedSystem(given);
  const isInconsistent = polynomials.some((p) => degreeOf(p) === 0);
  if (isInconsistent) return { roots: [], details: { monomialCount: 1, corank: 0 }, warnings: [] };
  // With no equation left for the last variable, at most n - 1 of the given ones were independent.
  if (polynomials.length === 0) requireEnoughEquations(given.slice(0, equations.variableCount - 1));

  const admissible = findCokernel(polynomials, choice, context);
  const { D, N } = admissible.cokernel;
  return {
    ...rootsFromCokernel(equations, admissible, context, lift),
    details: { monomialCount: D.list.length, corank: N.cols },
  };
}
