/**
 * Puts a multiple root together again. Rounding of size ε scatters a k-fold root over a ring of radius ε^(1/k), but
 * leaves the ring's centre almost where the root was (Kahan, "Conserving confluence curbs ill-condition", 1972).
 * The candidates are the clusters of a single-linkage tree, the largest first. O(n²), and a test for each.
 */
import * as complex from '../../linalg/complex';
import type { Complex } from '../../linalg/types';
import { indexOfMaximum, indexOfMinimum, indices, maximum, minimum, sum } from '../../linalg/vector';

export interface Cluster {
  /** Places in the list of roots. */
  members: number[];
  centre: Complex;
  /** From the centre to each member. */
  offsets: Complex[];
}

/** Prim's order of the roots, in which each single-linkage cluster is a run, with each root's gap to those before it. */
function linkedOrder(roots: readonly Complex[]): { order: number[]; gaps: number[] } {
  const waiting = indices(roots.length);
  const nearest = waiting.map(() => Number.MAX_VALUE);
  const order: number[] = [];
  const gaps: number[] = [];
  while (waiting.length > 0) {
    const next = indexOfMinimum(nearest);
    const [joined] = waiting.splice(next, 1);
    order.push(joined);
    gaps.push(...nearest.splice(next, 1));
    waiting.forEach((other, k) => (nearest[k] = Math.min(nearest[k], complex.distance(roots[other], roots[joined]))));
  }
  return { order, gaps };
}

/**
 * A cluster stands apart if the next root is this many times as far as its members are from each other. Nor may
 * another root lie at its centre, and pass for the multiple one.
 */
const ISOLATION = 1.5;

/**
 * `multipleRoot` gives the root that a cluster stands for, or null if its members are distinct. The roots must be closed
 * under conjugation, and stay so, in their order.
 */
export function mergeClusters(
  roots: readonly Complex[],
  multipleRoot: (cluster: Cluster) => Complex | null,
): Complex[] {
  const merged = [...roots];
  const { order, gaps } = linkedOrder(roots);
  const runs = [{ from: 0, to: roots.length }];
  for (const { from, to } of runs) {
    const members = order.slice(from, to);
    const widest = from + 1 + indexOfMaximum(gaps.slice(from + 1, to));
    if (members.length < 2 || gaps[widest] === 0) continue;
    const heights = members.map((k) => roots[k].im);
    if (maximum(heights) < 0) continue;
    const isReal = minimum(heights) <= 0;
    const centre = complex.of(
      sum(members.map((k) => roots[k].re)) / members.length,
      isReal ? 0 : sum(heights) / members.length,
    );
    const offsets = members.map((k) => complex.subtract(roots[k], centre));
    const radius = maximum(offsets.map(complex.abs));
    const standsApart =
      Math.min(gaps[from], gaps[to] ?? Infinity) > ISOLATION * gaps[widest] &&
      roots.filter((other) => complex.distance(other, centre) < radius / 4).length <=
        offsets.filter((offset) => complex.abs(offset) < radius / 4).length;
    const root = standsApart && multipleRoot({ members, centre, offsets });
    if (!root) {
      runs.push({ from, to: widest }, { from: widest, to });
      continue;
    }
    roots.forEach(({ re, im }, k) => {
      if (members.includes(k)) merged[k] = root;
      else if (members.some((j) => roots[j].re === re && roots[j].im === -im)) merged[k] = complex.conjugate(root);
    });
  }
  return merged;
}

/** Whether the members lie as rounding scatters them: at like distances from the centre, and evenly around it. */
export function isRing({ offsets }: Cluster): boolean {
  if (offsets.length === 2) return true;
  const radii = offsets.map(complex.abs);
  const secondMoment = offsets.map((offset) => complex.multiply(offset, offset)).reduce(complex.add);
  return minimum(radii) > 0.3 * maximum(radii) && complex.abs(secondMoment) < 0.1 * sum(radii.map((r) => r * r));
}

/** A ring that errors of a part in 10⁹ of its centre explain: a cheap sieve, where each test of a centre is dear. */
export function isTightRing(cluster: Cluster): boolean {
  const { centre, offsets } = cluster;
  return isRing(cluster) && maximum(offsets.map(complex.abs)) <= complex.abs(centre) * 1e-9 ** (1 / offsets.length);
}
