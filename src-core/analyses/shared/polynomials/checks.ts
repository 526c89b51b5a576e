/** The checks of a list of solutions, from the equations and the list alone. */
import { type Context } from '../../../base/context';
import { Refusal } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { EPSILON } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { balance } from '../../../methods/polynomials/all-roots';
import type { PosedSystem } from '../../../methods/polynomials/posed';
import { sizeOf, type Point, type Root } from '../../../methods/polynomials/roots/equations';
import { dualDimension } from '../../../methods/polynomials/roots/multiplicity';
import { toBalanced, type Problem } from '../../../methods/polynomials/roots/problem';
import { checkAtMost, type Check } from '../../analysis';
import { checkCompleteness } from './completeness';
import type { SolverOptions } from './options';

/** A backward error above this is far from what refinement reaches. */
const DOUBTFUL_BACKWARD_ERROR = 1e-10;
/** About the accuracy with which a table shows a solution. */
export const DOUBTFUL_CORRECTION = 1e-8;

/** The relative error that Newton's method and the conditioning leave possible at a simple root. */
export function possibleError({ equations }: Problem, x: Point): { misfit: number; correction: number } {
  const { misfit, length, leastSingularValue } = equations.newtonStep(x);
  return { misfit, correction: Math.max(length, EPSILON / leastSingularValue) };
}

/** One tiny coefficient can mislead the balance, so a root that fails there is judged again at its own size. */
function errorsAt(posed: PosedSystem, point: Point, context: Context): { misfit: number; correction: number } {
  const problem = posed.balanced();
  const errors = possibleError(problem, toBalanced(point, problem.scales));
  const isFine = errors.misfit <= DOUBTFUL_BACKWARD_ERROR && errors.correction <= DOUBTFUL_CORRECTION;
  if (isFine || posed.given[0].basis !== 'monomial' || !Number.isFinite(sizeOf(point))) return errors;
  const scales = point.map((value, j) => complex.abs(value) || Math.min(1, problem.scales[j]));
  try {
    const own = possibleError(balance(posed.solved, context, scales), toBalanced(point, scales));
    return own.misfit <= DOUBTFUL_BACKWARD_ERROR && own.correction < errors.correction ? own : errors;
  } catch (error) {
    if (error instanceof Refusal) return errors;
    throw error;
  }
}

function checkMultiplicities(problem: Problem, multiple: readonly Root[]): Check[] {
  const verdicts = multiple.flatMap(({ point, multiplicity }) => {
    const dimension = dualDimension(problem.equations, toBalanced(point, problem.scales), Math.abs(multiplicity) + 1);
    return dimension === undefined ? [] : [dimension === multiplicity];
  });
  if (verdicts.length === 0) return [];
  return [
    checkAtMost(
      'Multiplicities',
      verdicts.filter((isRight) => !isRight).length,
      0,
      "The number of multiple solutions at which the equations' derivatives give another multiplicity.",
      'Such a solution may stand for several close ones.',
    ),
  ];
}

/** With `conj`, a root's coordinates are Re z and Im z. An empty list has only its completeness checked. */
export function checkSolutions(
  posed: PosedSystem,
  roots: readonly Root[],
  options: SolverOptions,
  context: Context,
): Check[] {
  const errors = roots.map(({ point }) => errorsAt(posed, point, context));
  const corrections = errors.filter((_, k) => roots[k].multiplicity === 1).map(({ correction }) => correction);
  const checks: Check[] = [];
  if (roots.length > 0)
    checks.push(
      checkAtMost(
        'Backward error',
        maximum(errors.map(({ misfit }) => misfit)),
        DOUBTFUL_BACKWARD_ERROR,
        "The largest value of the equations at a solution, as a share of their terms' sizes.",
        'Rescale the equations, or try another method.',
      ),
    );
  if (corrections.length > 0)
    checks.push(
      checkAtMost(
        'Accuracy',
        maximum(corrections),
        DOUBTFUL_CORRECTION,
        'The most that a further Newton step, or rounding the coefficients, would move a simple solution, relative to its size.',
        'Fewer digits are right than are shown. At high degree, try the Chebyshev basis.',
      ),
    );
  const multiple = roots.filter(({ multiplicity }) => multiplicity !== 1);
  return [
    ...checks,
    ...checkMultiplicities(posed.balanced(), multiple),
    ...checkCompleteness(posed, roots, options, context.random),
  ];
}
