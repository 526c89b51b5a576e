/** How accurate a root is, judged by one more Newton step from it. */
import { unlessRefused } from '../../../base/attempt';
import * as complex from '../../../linalg/complex';
import { EPSILON } from '../../../linalg/types';
import type { ExpandedSystem } from '../expanded-system';
import { balanceEquations, toBalanced, type BalancedEquations } from '../roots/balance';
import { PolynomialEquations } from '../roots/equations';
import { pointSize, type ComplexPoint } from '../roots/point';

/** A backward error above this is far from what refinement reaches. */
export const DOUBTFUL_BACKWARD_ERROR = 1e-10;
/** About the accuracy with which a table shows a solution. */
export const DOUBTFUL_FORWARD_ERROR = 1e-8;

interface RootErrors {
  /** The equations' relative residual. */
  backwardError: number;
  /** At a simple root, the relative error that Newton's method and the conditioning leave possible. */
  forwardError: number;
}

/** The point is in the equations' own variables. */
export function errorBounds(equations: PolynomialEquations, x: ComplexPoint): RootErrors {
  const { residual, length, leastSingularValue } = equations.newtonStep(x);
  return { backwardError: residual, forwardError: Math.max(length, EPSILON / leastSingularValue) };
}

/**
 * The errors of a solution in the given variables. One tiny coefficient can mislead the balance, so
 * a solution that fails there is judged again with each variable scaled by its own size.
 */
export function solutionErrors(expanded: ExpandedSystem, point: ComplexPoint): RootErrors {
  const errorsIn = ({ equations, scales }: BalancedEquations): RootErrors =>
    errorBounds(equations, toBalanced(point, scales));
  const balanced = expanded.balanced();
  const errors = errorsIn(balanced);
  const isFine = errors.backwardError <= DOUBTFUL_BACKWARD_ERROR && errors.forwardError <= DOUBTFUL_FORWARD_ERROR;
  const canRescale = expanded.given[0].basis === 'monomial' && Number.isFinite(pointSize(point));
  if (isFine || !canRescale) return errors;

  const ownScales = point.map((value, j) => complex.abs(value) || Math.min(1, balanced.scales[j]));
  const own = unlessRefused(() => errorsIn(balanceEquations(expanded.solved, ownScales)));
  const isBetter = own && own.backwardError <= DOUBTFUL_BACKWARD_ERROR && own.forwardError < errors.forwardError;
  return isBetter ? own : errors;
}
