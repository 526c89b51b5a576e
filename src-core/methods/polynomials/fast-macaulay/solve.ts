/**
 * The roots of two-variable systems from the fast null space: section 2.3 of Govindarajan,
 * Widdershoven, Chandrasekaran and De Lathauwer, "A fast algorithm for computing Macaulay null
 * spaces of bivariate polynomial systems", 2024. The eigenvalue step of Bender and Telen replaces
 * the tensor decomposition, which the paper only cites.
 */
import type { Context } from '../../../base/context';
import { complexQR } from '../../../linalg/qr';
import { monomialsUpTo } from '../../../numerics/multivariate/polynomial';
import {
  drawDivisor,
  refuseRankCondition,
  requireEigenproblemSize,
  rootsFromCokernel,
  type Cokernel,
} from '../bender-telen/eigenvalue-step';
import { MonomialIndex } from '../macaulay-matrix';
import type { BalancedEquations } from '../roots/balance';
import { bezoutNumber } from '../roots/bezout';
import type { FoundRoots } from '../roots/point';
import { fastNullSpace, regularDegree } from './null-space';

export interface FastMacaulayDetails {
  degree: number;
  /** It counts the roots at infinity too. */
  nullity: number;
}

/**
 * Needs at least two equations in two variables, in either basis, with isolated solutions. Gives
 * all finite complex roots, and warns if an eigenvalue gave none. Refuses too large a system, and
 * one that fails the rank condition. For the degree d, the null space costs O(d⁵) and the
 * eigenvalues O(d⁶).
 */
export function solveByFastMacaulay(
  { equations }: BalancedEquations,
  context: Context,
): FoundRoots<FastMacaulayDetails> {
  const { polynomials } = equations;
  if (polynomials.length === 2) requireEigenproblemSize(bezoutNumber(polynomials));
  // The eigenvalue step multiplies by a variable, for which it needs one more degree.
  const degree = Math.max(1, regularDegree(polynomials, 1));
  const { basis } = fastNullSpace(polynomials, degree, undefined, context);
  const cokernel: Cokernel = {
    N: complexQR(basis).Q,
    D: new MonomialIndex(monomialsUpTo(2, degree)),
    A0: monomialsUpTo(2, 1),
    E0: monomialsUpTo(2, degree - 1),
    basis: polynomials[0].basis,
  };
  const divisor = drawDivisor(cokernel, context.random) ?? refuseRankCondition('method');
  const found = rootsFromCokernel(equations, { cokernel, divisor }, context);
  return { ...found, details: { degree, nullity: basis.cols } };
}
