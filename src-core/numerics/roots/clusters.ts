/**
 * Puts a multiple root together again. Rounding of size ε scatters a k-fold root over a ring of
 * radius ε^(1/k), but leaves the ring's centre almost where the root was (Kahan, "Conserving
 * confluence curbs ill-condition", 1972). The candidates are the clusters of a single-linkage tree,
 * the largest first. O(n²), and a test for each.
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

/**
 * Prim's order of the roots, in which each single-linkage cluster is a run, with each root's gap to
 * those before it.
 */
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
    for (let k = 0; k < waiting.length; k++) {
      nearest[k] = Math.min(nearest[k], complex.distance(roots[waiting[k]], roots[joined]));
    }
  }
  return { order, gaps };
}

/**
 * A cluster stands apart if the next root is this many times as far as its members are from each
 * other. Nor may another root lie at its centre, and pass for the multiple one.
 */
const ISOLATION = 1.5;

/** Null for members that all lie below the real axis, which follow their mirror images. */
function clusterOf(roots: readonly Complex[], members: number[]): Cluster | null {
  const heights = members.map((k) => roots[k].im);
  if (maximum(heights) < 0) return null;
  const isReal = minimum(heights) <= 0;
  const re = sum(members.map((k) => roots[k].re)) / members.length;
  const centre = complex.of(re, isReal ? 0 : sum(heights) / members.length);
  return { members, centre, offsets: members.map((k) => complex.subtract(roots[k], centre)) };
}

/** Whether a root that is no member lies within a quarter of the cluster's radius from its centre. */
function hasStrangerAtCentre(roots: readonly Complex[], { centre, offsets }: Cluster): boolean {
  const core = maximum(offsets.map(complex.abs)) / 4;
  const rootsInCore = roots.filter((root) => complex.distance(root, centre) < core).length;
  return rootsInCore > offsets.filter((offset) => complex.abs(offset) < core).length;
}

/**
 * `multipleRoot` gives the root that a cluster stands for, or null if its members are distinct. The
 * roots must be closed under conjugation, and stay so, in their order.
 */
export function mergeClusters(
  roots: readonly Complex[],
  multipleRoot: (cluster: Cluster) => Complex | null,
): Complex[] {
  const merged = [...roots];
  const { order, gaps } = linkedOrder(roots);
  // A run that is no multiple root is split at its widest gap, and both halves join this queue.
  const runs = [{ from: 0, to: roots.length }];
  for (const { from, to } of runs) {
    const members = order.slice(from, to);
    const widest = from + 1 + indexOfMaximum(gaps.slice(from + 1, to));
    if (members.length < 2 || gaps[widest] === 0) continue;
    const cluster = clusterOf(roots, members);
    if (!cluster) continue;

    const isIsolated = Math.min(gaps[from], gaps[to] ?? Infinity) > ISOLATION * gaps[widest];
    const root = isIsolated && !hasStrangerAtCentre(roots, cluster) ? multipleRoot(cluster) : null;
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

/**
 * Whether the members lie as rounding scatters them: at like distances from the centre, and evenly
 * around it.
 */
export function isRing({ offsets }: Cluster): boolean {
  if (offsets.length === 2) return true;
  const radii = offsets.map(complex.abs);
  const secondMoment = offsets.map((offset) => complex.multiply(offset, offset)).reduce(complex.add);
  const hasLikeRadii = minimum(radii) > 0.3 * maximum(radii);
  // The squares of offsets that are evenly spread cancel.
  const isEven = complex.abs(secondMoment) < 0.1 * sum(radii.map((r) => r * r));
  return hasLikeRadii && isEven;
}

/**
 * A ring that errors of a part in 10⁹ of its centre explain: a cheap sieve, where each test of a
 * centre is dear.
 */
export function isTightRing(cluster: Cluster): boolean {
  const { centre, offsets } = cluster;
  return isRing(cluster) && maximum(offsets.map(complex.abs)) <= complex.abs(centre) * 1e-9 ** (1 / offsets.length);
}
