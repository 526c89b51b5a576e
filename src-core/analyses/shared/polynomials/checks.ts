/** The checks of a list of solutions, from the equations and the list alone. */
import { counted, formatComplex, formatNumber } from '../../../base/format';
import type { Random } from '../../../base/random';
import { maximum } from '../../../linalg/vector';
import type { SolutionRegion } from '../../../methods/polynomials/choose-solver';
import type { ExpandedSystem } from '../../../methods/polynomials/expanded-system';
import { fromBalanced, toBalanced, type BalancedEquations } from '../../../methods/polynomials/roots/balance';
import { bezoutNumber } from '../../../methods/polynomials/roots/bezout';
import { multiplicityAt } from '../../../methods/polynomials/roots/multiplicity';
import { totalMultiplicity, type ComplexPoint, type PolynomialRoot } from '../../../methods/polynomials/roots/point';
import {
  DOUBTFUL_BACKWARD_ERROR,
  DOUBTFUL_FORWARD_ERROR,
  solutionErrors,
} from '../../../methods/polynomials/verification/accuracy';
import { countRepeats, findUnlistedRoots } from '../../../methods/polynomials/verification/completeness';
import { checkAtMost, type Check } from '../../analysis';

function checkAccuracy(expanded: ExpandedSystem, roots: readonly PolynomialRoot[]): Check[] {
  if (roots.length === 0) return [];
  const errors = roots.map(({ point }) => solutionErrors(expanded, point));
  const backward = checkAtMost(
    'Backward error',
    maximum(errors.map(({ backwardError }) => backwardError)),
    DOUBTFUL_BACKWARD_ERROR,
    "The largest value of the equations at a solution, as a share of their terms' sizes.",
    'Rescale the equations, or try another method.',
  );
  const ofSimpleRoots = errors.filter((_, k) => roots[k].multiplicity === 1);
  if (ofSimpleRoots.length === 0) return [backward];
  const forward = checkAtMost(
    'Accuracy',
    maximum(ofSimpleRoots.map(({ forwardError }) => forwardError)),
    DOUBTFUL_FORWARD_ERROR,
    'The most that a further Newton step, or rounding the coefficients, would move a simple solution, relative to its size.',
    'Fewer digits are right than are shown. At high degree, try the Chebyshev basis.',
  );
  return [backward, forward];
}

function checkMultiplicities({ equations, scales }: BalancedEquations, roots: readonly PolynomialRoot[]): Check[] {
  const multiple = roots.filter(({ multiplicity }) => multiplicity !== 1);
  const verdicts = multiple.flatMap(({ point, multiplicity }) => {
    const found = multiplicityAt(equations, toBalanced(point, scales), Math.abs(multiplicity) + 1);
    return found === undefined ? [] : [found === multiplicity];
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

function adviceOnLacking(point: ComplexPoint, { domain }: SolutionRegion): string {
  const coordinates = point.map((value) => (domain === 'complex' ? formatComplex(value) : formatNumber(value.re)));
  return `One that it lacks is (${coordinates.join(', ')}). Try another method.`;
}

/**
 * By Bézout's count where it is reached, and else by a homotopy. A sample of its paths cannot vouch
 * for an empty list.
 */
function checkCompleteness(
  system: BalancedEquations,
  roots: readonly PolynomialRoot[],
  region: SolutionRegion,
  random: Random,
): Check[] {
  const listed = roots.map(({ point }) => toBalanced(point, system.scales));
  const repeats = countRepeats(listed);
  const bound = bezoutNumber(system.equations.polynomials);
  const surplus = totalMultiplicity(roots) - bound;
  if (surplus >= 0) {
    const meaning = `The degrees allow ${counted(bound, 'solution')} (Bézout's bound), so a list of that many distinct ones is complete.`;
    return [checkAtMost('Completeness', surplus + repeats, 0, meaning, 'This list repeats a solution.')];
  }

  const { unlisted, pathsFollowed } = findUnlistedRoots(system, listed, region, random);
  const faults = unlisted.length + repeats;
  const isWhole = pathsFollowed === bound;
  const isEvidence = isWhole || (pathsFollowed > 0 && roots.length > 0);
  if (faults === 0 && !isEvidence) return [];
  const extent = isWhole ? 'all its paths' : `${pathsFollowed} of its ${formatNumber(bound)} paths`;
  return [
    checkAtMost(
      isWhole ? 'Completeness' : 'Search for more solutions',
      faults,
      0,
      `The number of solutions that the list repeats, or lacks among those that a homotopy reaches on ${extent}.`,
      unlisted.length > 0 ? adviceOnLacking(fromBalanced(unlisted[0], system.scales), region) : '',
    ),
  ];
}

/**
 * With `conj`, a root's coordinates are Re z and Im z. An empty list has only its completeness
 * checked.
 */
export function checkSolutions(
  expanded: ExpandedSystem,
  roots: readonly PolynomialRoot[],
  { domain, box }: SolutionRegion,
  random: Random,
): Check[] {
  const region: SolutionRegion = { domain: expanded.isConjugated ? 'real' : domain, box };
  return [
    ...checkAccuracy(expanded, roots),
    ...checkMultiplicities(expanded.balanced(), roots),
    ...checkCompleteness(expanded.balanced(), roots, region, random),
  ];
}
