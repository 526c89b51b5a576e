/** The admissible tuples of Table 1 in Bender and Telen (2022). */
import { refuseOption } from '../../../base/errors';
import { dot, indices, maximum, sum } from '../../../linalg/vector';
import {
  addExponents,
  exponentKey,
  unitExponents,
  type Exponents,
  type Multivariate,
} from '../../../numerics/multivariate/polynomial';
import {
  codegreeOf,
  cornerOf,
  dilated,
  dilationFor,
  hullOf,
  latticePoints,
  requireMonomials,
  simplexPoints,
  type Polytope,
} from './polytope';

/** Some of the variables, by index, and the points whose hull their exponents fill in whole multiples. */
export interface Block {
  variables: number[];
  /** The simplex if left out. */
  polytope?: number[][];
}

export interface Tuple {
  /** The exponents of f₀, starting with 0. */
  A0: Exponents[];
  /** Those by which f₀ is multiplied. */
  E0: Exponents[];
  /** Those by which each equation is. */
  E: Exponents[][];
  D: Exponents[];
}

/** A block's polytope, and each equation's degree in it. */
export function measureBlock(
  polynomials: readonly Multivariate[],
  { variables, polytope }: Block,
): { P: Polytope; degrees: number[] } {
  const P =
    hullOf(polytope ?? simplexPoints(variables.length)) ??
    refuseOption('blocks', "A block's polytope is flat: it must have a volume.");
  const degrees = polynomials.map(({ terms }) =>
    dilationFor(
      P,
      terms.map(({ exponents }) => variables.map((j) => exponents[j])),
    ),
  );
  if (degrees.includes(Infinity))
    refuseOption(
      'blocks',
      `No dilation of a block's polytope holds the terms of equation ${degrees.indexOf(Infinity) + 1}.`,
    );
  return { P, degrees };
}

/** The exponents whose part in each block lies in that block's polytope. */
export function productPoints(blocks: readonly Block[], polytopes: readonly Polytope[]): Exponents[] {
  let points = [unitExponents(sum(blocks.map(({ variables }) => variables.length)), -1)];
  blocks.forEach(({ variables }, k) => {
    const parts = latticePoints(polytopes[k]);
    requireMonomials(points.length * parts.length);
    points = points.flatMap((x) => parts.map((part) => x.map((value, j) => part[variables.indexOf(j)] ?? value)));
  });
  return points;
}

/** Rows 1 to 4: dense, unmixed, multi-graded and multi-unmixed systems. */
export function explicitTuple(polynomials: readonly Multivariate[], blocks: readonly Block[]): Tuple {
  const measured = blocks.map((block) => measureBlock(polynomials, block));
  const tops = measured.map(({ P, degrees }) => Math.max(1, 1 + sum(degrees) - codegreeOf(P) + 1));
  const points = (factor: (k: number) => number): Exponents[] =>
    productPoints(
      blocks,
      measured.map(({ P }, k) => dilated(P, factor(k))),
    );
  return {
    D: points((k) => tops[k]),
    A0: points(() => 1),
    E0: points((k) => tops[k] - 1),
    E: polynomials.map((_, i) => points((k) => tops[k] - measured[k].degrees[i])),
  };
}

/**
 * Row 5: sums of the Newton polytopes. The origin is added to each, or roots with a zero coordinate could be lost. The
 * facet normals of the whole sum serve for every partial one.
 */
export function mixedTuple(polynomials: readonly Multivariate[]): Tuple {
  const A0 = simplexPoints(polynomials[0].variableCount);
  const supports = [A0, ...polynomials.map(({ terms }) => [A0[0], ...terms.map(({ exponents }) => exponents)])];
  const total = supports.reduce((points, support) => {
    const sums = new Map<string, Exponents>();
    for (const a of points) {
      for (const b of support) sums.set(exponentKey(addExponents(a, b)), addExponents(a, b));
      requireMonomials(sums.size);
    }
    return [...sums.values()];
  });
  const whole = hullOf(total)!;
  const without = (support: Exponents[]): Exponents[] =>
    latticePoints({
      facets: whole.facets.map(({ normal, offset }) => ({
        normal,
        offset: offset - maximum(support.map((x) => dot(normal, x))),
      })),
      corner: cornerOf(support).map((value, j) => whole.corner[j] - value),
    });
  return {
    A0,
    D: latticePoints(whole),
    E0: without(A0),
    E: indices(polynomials.length).map((i) => without(supports[i + 1])),
  };
}
