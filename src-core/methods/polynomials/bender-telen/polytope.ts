/** Lattice polytopes in the positive orthant that hold the origin: their facets and their lattice points. */
import { dot, indices, maximum } from '../../../linalg/vector';
import { unitExponents, type Exponents } from '../../../numerics/multivariate/polynomial';
import { requireSize } from '../roots/problem';

/** The null space of a wider Macaulay matrix takes many minutes. */
const MAX_MONOMIALS = 5000;

export function requireMonomials(count: number): void {
  requireSize(
    'monomials',
    count,
    MAX_MONOMIALS,
    'Lower the degrees, eliminate variables, or describe a sparse system by blocks.',
  );
}

/** The points x from 0 to `corner` with normal · x ≤ offset on every facet. */
export interface Polytope {
  facets: { normal: number[]; offset: number }[];
  corner: number[];
}

export const simplexPoints = (n: number): number[][] => indices(n + 1).map((j) => unitExponents(n, j - 1));

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

/** ax + by, in lowest terms. */
function combine(a: number, x: number[], b: number, y: number[]): number[] {
  const total = x.map((value, j) => a * value + b * y[j]);
  const divisor = total.reduce(gcd, 0) || 1;
  return total.map((value) => value / divisor);
}

/**
 * The convex hull, or null if it is flat. Its facets are the extreme rays of the cone of valid inequalities, found in
 * whole numbers by the double description method (Motzkin, Raiffa, Thompson and Thrall, 1953).
 */
export function hullOf(points: readonly Exponents[]): Polytope | null {
  const n = points[0].length;
  let lines = indices(n + 1).map((j) => unitExponents(n + 1, j));
  /** `tight` has a bit for each point, of those that have changed the cone, that lies on the facet. */
  let rays: { ray: number[]; tight: bigint }[] = [];
  let bit = 1n;
  // Distant points first, so that most of the others fall inside at once.
  for (const point of points.toSorted((a, b) => dot(b, b) - dot(a, a))) {
    const slack = (y: number[]): number => y[n] - dot(point, y);
    const crossing = lines.find((line) => slack(line) !== 0);
    if (crossing) {
      const pivot = crossing.map((value) => value * Math.sign(slack(crossing)));
      const project = (y: number[]): number[] => combine(slack(pivot), y, -slack(y), pivot);
      lines = lines.filter((line) => line !== crossing).map(project);
      rays = [
        ...rays.map(({ ray, tight }) => ({ ray: project(ray), tight: tight | bit })),
        { ray: pivot, tight: bit - 1n },
      ];
    } else {
      const [violated, on, kept] = [-1, 0, 1].map((side) => rays.filter(({ ray }) => Math.sign(slack(ray)) === side));
      if (violated.length === 0) continue;
      const fresh = violated.flatMap((a) =>
        kept.flatMap((b) => {
          const shared = a.tight & b.tight;
          if (rays.some((other) => other !== a && other !== b && (other.tight & shared) === shared)) return [];
          return [{ ray: combine(slack(b.ray), a.ray, -slack(a.ray), b.ray), tight: shared }];
        }),
      );
      rays = [...kept, ...[...on, ...fresh].map(({ ray, tight }) => ({ ray, tight: tight | bit }))];
    }
    bit <<= 1n;
  }
  if (lines.length > 0) return null;
  return { facets: rays.map(({ ray }) => ({ normal: ray.slice(0, n), offset: ray[n] })), corner: cornerOf(points) };
}

export const cornerOf = (points: readonly Exponents[]): number[] =>
  points[0].map((_, j) => maximum(points.map((x) => x[j])));

export function dilated({ facets, corner }: Polytope, factor: number): Polytope {
  return {
    facets: facets.map(({ normal, offset }) => ({ normal, offset: factor * offset })),
    corner: corner.map((value) => factor * value),
  };
}

/** Refuses as soon as they are too many. */
export function latticePoints({ facets, corner }: Polytope): number[][] {
  const points: number[][] = [];
  const relief = facets.map(({ normal }) =>
    corner.map((_, j) =>
      dot(
        normal.slice(j + 1).map((a) => Math.min(a, 0)),
        corner.slice(j + 1),
      ),
    ),
  );
  function extend(start: number[], room: number[]): void {
    const j = start.length;
    if (j === corner.length) return requireMonomials(points.push(start));
    for (let k = 0; k <= corner[j]; k++) {
      const left = room.map((value, f) => value - k * facets[f].normal[j]);
      if (left.every((value, f) => value >= relief[f][j])) extend([...start, k], left);
    }
  }
  extend(
    [],
    facets.map(({ offset }) => offset),
  );
  return points;
}

/** The least dilation with a lattice point strictly inside. */
export function codegreeOf(P: Polytope): number {
  for (let t = 1; ; t++) {
    const { facets, corner } = dilated(P, t);
    if (latticePoints({ facets: facets.map((facet) => ({ ...facet, offset: facet.offset - 1 })), corner }).length > 0)
      return t;
  }
}

/** The least dilation that holds the points; infinite if none does. */
export function dilationFor({ facets }: Polytope, points: readonly Exponents[]): number {
  const needed = facets.flatMap(({ normal, offset }) =>
    points.map((x) => (dot(normal, x) > 0 ? Math.ceil(dot(normal, x) / Math.abs(offset)) : 0)),
  );
  return maximum(needed);
}
