/**
 * The roots of two-variable systems from the fast null space: section 2.3 of Govindarajan and others (2024). The
 * eigenvalue step of Bender and Telen replaces the tensor decomposition, which the paper only cites.
 */
import { LIMITS } from '../../../base/limits';
import { complexQR } from '../../../linalg/qr';
import { degreeOf, monomialsUpTo } from '../../../numerics/multivariate/polynomial';
import { drawDivisor, refuseRankCondition, rootsFromCokernel, type Cokernel } from '../bender-telen/eigenvalue-step';
import { Monomials } from '../roots/multiples';
import { requireSize, type Answer, type Problem } from '../roots/problem';
import { fastNullSpace, regularDegree } from './null-space';

export function solveByFastMacaulay(problem: Problem): Answer<{ degree: number; nullity: number }> {
  const {
    equations: { polynomials },
    context,
  } = problem;
  if (polynomials.length === 2)
    requireSize(
      'eigenvalues',
      degreeOf(polynomials[0]) * degreeOf(polynomials[1]),
      LIMITS.denseOrder,
      'Lower the degrees.',
    );
  const degree = Math.max(1, regularDegree(polynomials, 1));
  const { basis } = fastNullSpace(polynomials, degree, undefined, context);
  const cokernel: Cokernel = {
    N: complexQR(basis).Q,
    D: new Monomials(monomialsUpTo(2, degree)),
    A0: monomialsUpTo(2, 1),
    E0: monomialsUpTo(2, degree - 1),
    basis: polynomials[0].basis,
  };
  const divisor = drawDivisor(cokernel, context.random) ?? refuseRankCondition('method');
  return { ...rootsFromCokernel(problem, cokernel, divisor), details: { degree, nullity: basis.cols } };
}
