/**
 * The convex hull of lattice points. Its facets are the extreme rays of the cone of valid
 * inequalities, found in whole numbers by the double description method (Motzkin, Raiffa, Thompson
 * and Thrall, 1953).
 */
import { dot, indices } from '../../../linalg/vector';
import { unitExponents, type Exponents } from '../../../numerics/multivariate/polynomial';
import { farCorner, type Polytope } from './polytope';

/** The inequality a · x ≤ b, as the entries of a and then b. */
type Inequality = number[];

interface Ray {
  inequality: Inequality;
  /** A bit for each point, of those that have changed the cone, at which it is an equality. */
  tight: bigint;
}

/** All combinations of the lines, plus the combinations of the rays with no negative weight. */
interface Cone {
  lines: Inequality[];
  rays: Ray[];
}

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

const slackAt = (point: Exponents, y: Inequality): number => y[point.length] - dot(point, y);

/**
 * The combination of x and y that is an equality at the point, in lowest terms. x must have a
 * positive slack there.
 */
function tightCombination(point: Exponents, x: Inequality, y: Inequality): Inequality {
  const xSlack = slackAt(point, x);
  const ySlack = slackAt(point, y);
  const total = y.map((value, j) => xSlack * value - ySlack * x[j]);
  const divisor = total.reduce(gcd, 0) || 1;
  return total.map((value) => value / divisor);
}

/** Half of the line `crossing` is invalid at the point, so its other half becomes a ray. */
function cutLine({ lines, rays }: Cone, crossing: Inequality, point: Exponents, bit: bigint): Cone {
  const sign = Math.sign(slackAt(point, crossing));
  const pivot = crossing.map((value) => value * sign);
  const project = (y: Inequality): Inequality => tightCombination(point, pivot, y);
  const projected = rays.map(({ inequality, tight }) => ({ inequality: project(inequality), tight: tight | bit }));
  return {
    lines: lines.filter((line) => line !== crossing).map(project),
    rays: [...projected, { inequality: pivot, tight: bit - 1n }],
  };
}

/**
 * The rays that the point violates give way to their combinations with adjacent rays that it meets
 * strictly.
 */
function cutRays({ lines, rays }: Cone, point: Exponents, bit: bigint): Cone {
  const withSign = (sign: number): Ray[] => rays.filter((ray) => Math.sign(slackAt(point, ray.inequality)) === sign);
  const strict = withSign(1);
  const throughPoint = withSign(0);
  for (const a of withSign(-1)) {
    for (const b of strict) {
      const shared = a.tight & b.tight;
      const areAdjacent = !rays.some((other) => other !== a && other !== b && (other.tight & shared) === shared);
      if (!areAdjacent) continue;
      throughPoint.push({ inequality: tightCombination(point, b.inequality, a.inequality), tight: shared });
    }
  }
  const marked = throughPoint.map(({ inequality, tight }) => ({ inequality, tight: tight | bit }));
  return { lines, rays: [...strict, ...marked] };
}

/** Null if the hull is flat. */
export function convexHull(points: readonly Exponents[]): Polytope | null {
  const n = points[0].length;
  let cone: Cone = { lines: indices(n + 1).map((j) => unitExponents(n + 1, j)), rays: [] };
  let bit = 1n;
  // Distant points first, so that most of the others fall inside at once.
  for (const point of points.toSorted((a, b) => dot(b, b) - dot(a, a))) {
    const crossing = cone.lines.find((line) => slackAt(point, line) !== 0);
    const isInside = !crossing && cone.rays.every(({ inequality }) => slackAt(point, inequality) >= 0);
    if (isInside) continue;
    cone = crossing ? cutLine(cone, crossing, point, bit) : cutRays(cone, point, bit);
    bit <<= 1n;
  }
  if (cone.lines.length > 0) return null;
  const facets = cone.rays.map(({ inequality }) => ({ normal: inequality.slice(0, n), offset: inequality[n] }));
  return { facets, corner: farCorner(points) };
}
