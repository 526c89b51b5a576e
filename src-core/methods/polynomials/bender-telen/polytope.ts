/**
 * Lattice polytopes in the positive orthant that hold the origin: their dilations and their lattice
 * points.
 */
import { dot, maximum } from '../../../linalg/vector';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import { requireSystemSize } from '../size-limit';

/** The null space of a wider Macaulay matrix takes many minutes. */
const MAX_MONOMIALS = 5000;

export function requireFewMonomials(count: number): void {
  const advice = 'Lower the degrees, eliminate variables, or describe a sparse system by blocks.';
  requireSystemSize('monomials', count, MAX_MONOMIALS, advice);
}

/** The points x from 0 to `corner` with normal · x ≤ offset on every facet. */
export interface Polytope {
  facets: { normal: number[]; offset: number }[];
  corner: number[];
}

/** The largest value of each coordinate. */
export const farCorner = (points: readonly Exponents[]): number[] =>
  points[0].map((_, j) => maximum(points.map((x) => x[j])));

export function dilated({ facets, corner }: Polytope, factor: number): Polytope {
  return {
    facets: facets.map(({ normal, offset }) => ({ normal, offset: factor * offset })),
    corner: corner.map((value) => factor * value),
  };
}

/** Chooses one coordinate after another. Refuses as soon as the points are too many. */
export function latticePoints({ facets, corner }: Polytope): number[][] {
  // For each facet and coordinate, the least that the later coordinates can add to normal · x.
  const leastRest = facets.map(({ normal }) => {
    const negativePart = normal.map((a) => Math.min(a, 0));
    return corner.map((_, j) => dot(negativePart.slice(j + 1), corner.slice(j + 1)));
  });
  const points: number[][] = [];

  /** `slacks` holds offset - normal · x for each facet, over the coordinates so far. */
  function extend(start: number[], slacks: number[]): void {
    const j = start.length;
    if (j === corner.length) {
      points.push(start);
      requireFewMonomials(points.length);
      return;
    }
    for (let k = 0; k <= corner[j]; k++) {
      const remaining = slacks.map((slack, f) => slack - k * facets[f].normal[j]);
      if (remaining.every((slack, f) => slack >= leastRest[f][j])) extend([...start, k], remaining);
    }
  }

  const offsets = facets.map(({ offset }) => offset);
  extend([], offsets);
  return points;
}

function hasInteriorPoint({ facets, corner }: Polytope): boolean {
  const strict = facets.map(({ normal, offset }) => ({ normal, offset: offset - 1 }));
  return latticePoints({ facets: strict, corner }).length > 0;
}

/** The least dilation with a lattice point strictly inside. */
export function codegreeOf(P: Polytope): number {
  let factor = 1;
  while (!hasInteriorPoint(dilated(P, factor))) factor++;
  return factor;
}

/** The least dilation that holds the points; infinite if none does. */
export function dilationFor({ facets }: Polytope, points: readonly Exponents[]): number {
  const needed = facets.flatMap(({ normal, offset }) => {
    const heights = points.map((x) => dot(normal, x));
    return heights.map((height) => (height > 0 ? Math.ceil(height / Math.abs(offset)) : 0));
  });
  return maximum(needed);
}
