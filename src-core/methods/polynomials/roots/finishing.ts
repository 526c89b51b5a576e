/**
 * Turns a solver's candidates into distinct roots. Rounding scatters a multiple root into a ring whose mean is accurate,
 * and Newton's method would spoil it, so rings are sought first. The other candidates are refined, and dropped if their
 * steps are long, as in section 2.3 of Sorber, Van Barel and De Lathauwer (2014). The thresholds are empirical.
 */
import * as complex from '../../../linalg/complex';
import { EPSILON } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import { isWithin, moved, sizeOf, type Equations, type Point, type Root } from './equations';
import { dualDimension, SINGULAR } from './multiplicity';

const LINK_DISTANCES = [3e-2, 3e-3, 1e-4, 1e-6];
const MISFIT = { multiple: 1e-11, simple: 1e-12 };
const NEWTON_STEPS = 8;
/** The longest last step, and the distance within which two roots are one. */
const RESOLUTION = 1e-6;
/** Beyond this size, a point with a singular Jacobian is a root at infinity that rounding has drawn in. */
const FAR = 1e5;
/** How far a leftover of a ring may lie from its root. */
const RING = 1e-3;
const REAL = 1e-8;

/** The groups that chains of linked pairs form. */
export function linkedGroups<Item>(items: readonly Item[], linked: (a: Item, b: Item) => boolean): Item[][] {
  const groups: Item[][] = [];
  let rest = [...items];
  while (rest.length > 0) {
    const group: Item[] = [rest.pop()!];
    for (const member of group) rest = rest.filter((item) => !(linked(member, item) && group.push(item)));
    groups.push(group);
  }
  return groups;
}

const meanOf = (group: Point[]): Point =>
  group[0].map((_, j) =>
    complex.scale(complex.of(sum(group.map((x) => x[j].re)), sum(group.map((x) => x[j].im))), 1 / group.length),
  );

/** A group may hold more candidates than its root's multiplicity; the farthest are then handed back. */
function findRings(equations: Equations, candidates: Point[]): { roots: Root[]; rest: Point[] } {
  const roots: Root[] = [];
  const sizes = new Map(candidates.map((x) => [x, sizeOf(x)]));
  let rest = candidates;
  for (const distance of LINK_DISTANCES) {
    rest = linkedGroups(rest, (x, y) => isWithin(x, y, distance * sizes.get(x)!)).flatMap((group) => {
      const point = meanOf(group);
      if (group.length < 2 || sizeOf(point) > FAR || !(equations.misfit(point) < MISFIT.multiple)) return group;
      if (equations.newtonStep(point).leastSingularValue >= SINGULAR) return group;
      if (roots.some((root) => isWithin(root.point, point, RESOLUTION * sizeOf(point)))) return group;
      const multiplicity = dualDimension(equations, point, group.length) ?? group.length;
      roots.push({ point, multiplicity });
      const gap = (x: Point): number => maximum(x.map((value, j) => complex.distance(value, point[j])));
      return group.sort((x, y) => gap(x) - gap(y)).slice(multiplicity);
    });
  }
  return { roots, rest };
}

function refine(equations: Equations, start: Point, longestStep: number): { point: Point; singular: boolean } | null {
  let point = start;
  for (let count = 1; ; count++) {
    const { change, length, leastSingularValue } = equations.newtonStep(point);
    if (!(length <= longestStep)) return null;
    point = moved(point, change);
    // After a step of 1e-14 the next would be rounding error.
    if (count < NEWTON_STEPS && length > 1e-14) continue;
    if (leastSingularValue < 1e-12 && sizeOf(point) > FAR) return null;
    return length < RESOLUTION && equations.misfit(point) < MISFIT.simple
      ? { point, singular: leastSingularValue < SINGULAR }
      : null;
  }
}

/** Makes parts that are rounding error exactly zero, unless an equation then holds less well. */
function tidied({ evaluator }: Equations, { point, multiplicity }: Root): Root {
  const noise = (multiplicity > 1 ? 1e-10 : 1e-14) * sizeOf(point);
  const part = (value: number): number => (Math.abs(value) < noise ? 0 : value);
  const tidy = point.map(({ re, im }) => complex.of(part(re), part(im)));
  const before = evaluator.values(point);
  const after = evaluator.values(tidy);
  const sizes = evaluator.termSizes(tidy);
  const holds = sizes.every(
    (size, i) => Math.hypot(after.re[i], after.im[i]) <= Math.hypot(before.re[i], before.im[i]) + 4 * EPSILON * size,
  );
  return { point: holds ? tidy : point, multiplicity };
}

export interface Finishing {
  /** A longer Newton step marks a candidate as spurious. */
  longestStep?: number;
  /** False if the candidates do not occur as often as their roots' multiplicities. */
  counted?: boolean;
}

export function finish(
  equations: Equations,
  candidates: Point[],
  { longestStep = 1e-2, counted = true }: Finishing = {},
): Root[] {
  const finite = candidates.filter((x) => Number.isFinite(sizeOf(x)));
  const { roots, rest } = counted ? findRings(equations, finite) : { roots: [], rest: finite };
  for (const candidate of rest) {
    const refined = refine(equations, candidate, longestStep);
    if (!refined) continue;
    const size = sizeOf(refined.point);
    const isKnown = ({ point, multiplicity }: Root): boolean =>
      isWithin(point, refined.point, size * (refined.singular && (multiplicity > 1 || !counted) ? RING : RESOLUTION));
    if (!roots.some(isKnown)) roots.push({ point: refined.point, multiplicity: 1 });
  }
  return roots.map((root) => tidied(equations, root));
}

export function isReal(x: Point): boolean {
  const limit = REAL * sizeOf(x);
  return x.every(({ im }) => Math.abs(im) < limit);
}

export const countOf = (roots: readonly Root[]): number => sum(roots.map(({ multiplicity }) => multiplicity));
