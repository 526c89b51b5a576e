/**
 * The structure of a sparse factor, from the pattern alone: its elimination tree and its fronts. After Liu, "The
 * multifrontal method for sparse matrix solution: theory and practice" (1992). O(entries of the factor).
 */
import { refuse } from '../../base/errors';
import { accumulate, breadthFirstOrder, inversePermutation, subgraph, type Graph } from './graph';
import { minimumDegreeOrder } from './minimum-degree';
import { nestedDissectionOrder } from './nested-dissection';

/** A triangular factor with more entries than this cannot fit the kernels' 4 GB beside its working space. */
const MAX_ENTRIES = 400_000_000;
/** Nested dissection takes about as long as this many operations of a factorisation for each entry of the matrix (measured). */
const DISSECTION_COST = 8000;

/** Vertices are numbered by their place in `order`. Fronts are listed children first. */
export interface Structure {
  order: Int32Array;
  /** Front f eliminates the vertices from `firsts[f]` up to `firsts[f + 1]`. */
  firsts: Int32Array;
  /** The later vertices that each front touches, rising. */
  borderStarts: Int32Array;
  borders: Int32Array;
  childCounts: Int32Array;
}

interface Tree {
  order: Int32Array;
  /** -1 at a root. */
  parents: Int32Array;
  /** The entries of each column of the factor, its diagonal included. */
  counts: Int32Array;
  /** Of a Cholesky factorisation; infinite if the factor is too large to count. */
  operations: number;
}

/** Row k of the factor is the union of the tree's paths from the entries of row k of the matrix up to k. */
function eliminationTree({ order: n, starts, neighbours }: Graph, order: Int32Array): Tree {
  const places = inversePermutation(order);
  const parents = new Int32Array(n).fill(-1);
  const counts = new Int32Array(n).fill(1);
  const reachedBy = new Int32Array(n);
  let entries = 0;
  let operations = 0;
  for (let k = 0; k < n; k++) {
    reachedBy[k] = k;
    for (let at = starts[order[k]]; at < starts[order[k] + 1]; at++) {
      for (let j = places[neighbours[at]]; j < k && reachedBy[j] !== k; j = parents[j]) {
        if (parents[j] < 0) parents[j] = k;
        reachedBy[j] = k;
        counts[j]++;
        entries++;
      }
    }
    if (entries > MAX_ENTRIES) return { order, parents, counts, operations: Infinity };
  }
  for (let k = 0; k < n; k++) operations += counts[k] * counts[k];
  return { order, parents, counts, operations };
}

/** Renumbers so that each subtree is contiguous, and the child with the longest column comes just before its parent. */
function inPostorder({ order, parents, counts, operations }: Tree): Tree {
  const n = order.length;
  const sizes = new Int32Array(n).fill(1);
  const heirs = new Int32Array(n).fill(-1);
  for (let k = 0; k < n; k++) {
    const parent = parents[k];
    if (parent < 0) continue;
    sizes[parent] += sizes[k];
    if (heirs[parent] < 0 || counts[k] >= counts[heirs[parent]]) heirs[parent] = k;
  }
  const places = new Int32Array(n);
  const free = new Int32Array(n);
  const tree = { order: new Int32Array(n), parents: new Int32Array(n), counts: new Int32Array(n), operations };
  for (let k = n - 1, rootsFree = n; k >= 0; k--) {
    const parent = parents[k];
    if (parent < 0) {
      places[k] = rootsFree - 1;
      rootsFree -= sizes[k];
    } else if (heirs[parent] === k) {
      places[k] = places[parent] - 1;
    } else {
      places[k] = free[parent] - 1;
      free[parent] -= sizes[k];
    }
    free[k] = places[k] - (heirs[k] < 0 ? 0 : sizes[heirs[k]]);
    tree.order[places[k]] = order[k];
    tree.parents[places[k]] = parent < 0 ? -1 : places[parent];
    tree.counts[places[k]] = counts[k];
  }
  return tree;
}

/** The share of stored zeros that a front of this many columns may have. Empirical: small fronts are mostly overhead. */
function allowedZeros(width: number): number {
  if (width <= 4) return 0.5;
  return width <= 16 ? 0.25 : 0.05;
}

/** Groups chains of the tree into fronts (relaxed supernodes). */
function frontStarts({ parents, counts }: Tree): Int32Array {
  const firsts: number[] = [];
  for (let k = 0, width = 0, entries = 0; k < parents.length; k++) {
    width++;
    entries += counts[k];
    const stored = width * (counts[k] + (width - 1) / 2);
    const joins =
      k > 0 &&
      parents[k - 1] === k &&
      (counts[k - 1] === counts[k] + 1 || stored - entries <= allowedZeros(width) * stored);
    if (joins) continue;
    firsts.push(k);
    width = 1;
    entries = counts[k];
  }
  firsts.push(parents.length);
  return Int32Array.from(firsts);
}

function frontsOf({ order: n, starts, neighbours }: Graph, tree: Tree): Structure {
  const { order, parents, counts } = tree;
  const firsts = frontStarts(tree);
  const places = inversePermutation(order);
  const fronts = firsts.length - 1;
  const [frontOf, frontParents, childCounts, borderStarts] = [n, fronts, fronts, fronts + 1].map(
    (length) => new Int32Array(length),
  );
  for (let f = 0; f < fronts; f++) for (let k = firsts[f]; k < firsts[f + 1]; k++) frontOf[k] = f;
  for (let f = 0; f < fronts; f++) {
    const last = firsts[f + 1] - 1;
    borderStarts[f + 1] = counts[last] - 1;
    frontParents[f] = parents[last] < 0 ? -1 : frontOf[parents[last]];
    if (parents[last] >= 0) childCounts[frontParents[f]]++;
  }
  // The same paths as in `eliminationTree`, now through fronts. Rows arrive in rising order.
  const next = accumulate(borderStarts).slice();
  const borders = new Int32Array(borderStarts[fronts]);
  const reachedBy = new Int32Array(fronts).fill(-1);
  for (let k = 0; k < n; k++) {
    for (let at = starts[order[k]]; at < starts[order[k] + 1]; at++) {
      for (let f = frontOf[places[neighbours[at]]]; f < frontOf[k] && reachedBy[f] !== k; f = frontParents[f]) {
        reachedBy[f] = k;
        borders[next[f]++] = k;
      }
    }
  }
  return { order, firsts, borderStarts, borders, childCounts };
}

/** Chooses an order of elimination that keeps the factor sparse, and finds the factor's structure. */
export function analyse(original: Graph): Structure {
  const numbering = breadthFirstOrder(original);
  const graph = subgraph(original, numbering, new Int32Array(original.order).fill(-1));
  let tree = eliminationTree(graph, minimumDegreeOrder(graph));
  if (tree.operations > DISSECTION_COST * graph.neighbours.length) {
    const dissected = eliminationTree(graph, nestedDissectionOrder(graph));
    if (dissected.operations < tree.operations) tree = dissected;
  }
  if (tree.operations === Infinity) {
    refuse(
      'too-large',
      `The model is too large: the sparse factor of its ${graph.order} equations would have over ${MAX_ENTRIES} entries.`,
    );
  }
  const structure = frontsOf(graph, inPostorder(tree));
  return { ...structure, order: structure.order.map((vertex) => numbering[vertex]) };
}
