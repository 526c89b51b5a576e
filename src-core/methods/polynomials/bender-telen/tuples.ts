/** The admissible tuples of Table 1 in Bender and Telen (2022). */
import { dot, maximum, sum } from '../../../linalg/vector';
import {
  addExponents,
  constantExponents,
  exponentKey,
  linearExponents,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import { measureBlock, productPoints, type VariableBlock } from './blocks';
import { convexHull } from './convex-hull';
import { codegreeOf, dilated, farCorner, latticePoints, requireFewMonomials, type Polytope } from './polytope';

export interface AdmissibleTuple {
  /** The exponents of f₀, starting with 0. */
  A0: Exponents[];
  /** Those by which f₀ is multiplied. */
  E0: Exponents[];
  /** Those by which each equation is. */
  E: Exponents[][];
  /** Those of the Macaulay matrix's columns. */
  D: Exponents[];
}

/** Rows 1 to 4: dense, unmixed, multi-graded and multi-unmixed systems. */
export function explicitTuple(polynomials: readonly Multivariate[], blocks: readonly VariableBlock[]): AdmissibleTuple {
  const measured = blocks.map((block) => measureBlock(polynomials, block));
  // The sum of the degrees includes 1 for f₀.
  const topDegrees = measured.map(({ P, degrees }) => Math.max(1, 1 + sum(degrees) - codegreeOf(P) + 1));
  function exponentsUpTo(degreeInBlock: (k: number) => number): Exponents[] {
    const polytopes = measured.map(({ P }, k) => dilated(P, degreeInBlock(k)));
    return productPoints(blocks, polytopes);
  }
  return {
    D: exponentsUpTo((k) => topDegrees[k]),
    A0: exponentsUpTo(() => 1),
    E0: exponentsUpTo((k) => topDegrees[k] - 1),
    E: polynomials.map((_, i) => exponentsUpTo((k) => topDegrees[k] - measured[k].degrees[i])),
  };
}

function minkowskiSum(first: Exponents[], second: Exponents[]): Exponents[] {
  const sums = new Map<string, Exponents>();
  for (const a of first) {
    for (const b of second) {
      const total = addExponents(a, b);
      sums.set(exponentKey(total), total);
    }
    requireFewMonomials(sums.size);
  }
  return [...sums.values()];
}

/**
 * A sum of polytopes without one of its summands. The facet normals of the whole sum serve for
 * every partial one.
 */
function withoutSummand(whole: Polytope, summand: Exponents[]): Polytope {
  const facets = whole.facets.map(({ normal, offset }) => ({
    normal,
    offset: offset - maximum(summand.map((x) => dot(normal, x))),
  }));
  const corner = farCorner(summand).map((value, j) => whole.corner[j] - value);
  return { facets, corner };
}

/**
 * Row 5: sums of the Newton polytopes. The origin is added to each, or roots with a zero coordinate
 * could be lost.
 */
export function mixedTuple(polynomials: readonly Multivariate[]): AdmissibleTuple {
  const n = polynomials[0].variableCount;
  const A0: Exponents[] = linearExponents(n);
  const supports = polynomials.map(({ terms }) => [constantExponents(n), ...terms.map(({ exponents }) => exponents)]);
  const whole = convexHull(supports.reduce(minkowskiSum, A0))!;
  return {
    A0,
    D: latticePoints(whole),
    E0: latticePoints(withoutSummand(whole, A0)),
    E: supports.map((support) => latticePoints(withoutSummand(whole, support))),
  };
}
