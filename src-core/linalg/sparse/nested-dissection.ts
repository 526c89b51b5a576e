/**
 * A fill-reducing order for solid meshes, where minimum degree does poorly: a small separator is numbered last, and the
 * two parts it leaves are ordered in the same way. Separators are found on a hierarchy of coarser graphs, after Karypis
 * and Kumar, "A fast and high quality multilevel scheme for partitioning irregular graphs" (1998). O(edges log n).
 */
import { createRandom, type Random } from '../../base/random';
import { sum } from '../vector';
import { naturalOrder, subgraph, type Graph } from './graph';
import { Heap } from './heap';
import { minimumDegreeOrder } from './minimum-degree';

// All empirical.
const LEAF_ORDER = 160;
const COARSEST_ORDER = 80;
const FIRST_CUTS = 5;
const LARGEST_SHARE = 0.6;

/** A vertex lies on side 0, on side 1, or here. */
const SEPARATOR = 2;

interface WeightedGraph extends Graph {
  weights: Int32Array;
  edgeWeights: Int32Array;
}

/** Merges vertices in pairs along heavy edges. `images` gives each vertex's place in the coarse graph. */
function coarsen(
  { order: n, starts, neighbours, weights, edgeWeights }: WeightedGraph,
  random: Random,
): { coarse: WeightedGraph; images: Int32Array } {
  const mates = new Int32Array(n).fill(-1);
  const visits = naturalOrder(n);
  const images = new Int32Array(n);
  for (let k = 0; k < n; k++) {
    const pick = k + random.integer(n - k);
    const v = visits[pick];
    visits[pick] = visits[k];
    if (mates[v] >= 0) continue;
    let mate = v;
    for (let at = starts[v], heaviest = 0; at < starts[v + 1]; at++) {
      if (mates[neighbours[at]] >= 0 || edgeWeights[at] <= heaviest) continue;
      mate = neighbours[at];
      heaviest = edgeWeights[at];
    }
    mates[v] = mate;
    mates[mate] = v;
  }
  let order = 0;
  for (let v = 0; v < n; v++) if (mates[v] >= v) images[v] = images[mates[v]] = order++;
  const coarse = {
    order,
    starts: new Int32Array(order + 1),
    neighbours: new Int32Array(starts[n]),
    weights: new Int32Array(order),
    edgeWeights: new Int32Array(starts[n]),
  };
  const slots = new Int32Array(order).fill(-1);
  for (let first = 0, used = 0; first < n; first++) {
    if (mates[first] < first) continue;
    const image = images[first];
    for (let v = first; ; v = mates[first]) {
      coarse.weights[image] += weights[v];
      for (let at = starts[v]; at < starts[v + 1]; at++) {
        const other = images[neighbours[at]];
        if (other === image) continue;
        if (slots[other] < coarse.starts[image]) {
          slots[other] = used++;
          coarse.neighbours[slots[other]] = other;
        }
        coarse.edgeWeights[slots[other]] += edgeWeights[at];
      }
      if (v === mates[first]) break;
    }
    coarse.starts[image + 1] = used;
  }
  return { coarse, images };
}

/**
 * Moves separator vertices to one side, the cheapest first, which pulls their neighbours on the other side into the
 * separator; then goes back to the best state seen. `loads` holds the weights of the sides and of the separator.
 */
function pushSeparator(
  { order: n, starts, neighbours, weights }: WeightedGraph,
  sides: Uint8Array,
  loads: number[],
  side: number,
): boolean {
  const other = 1 - side;
  const heap = new Heap();
  const costs = new Int32Array(n);
  const most = LARGEST_SHARE * sum(loads);
  const enter = (v: number): void => {
    costs[v] = -weights[v];
    for (let at = starts[v]; at < starts[v + 1]; at++)
      if (sides[neighbours[at]] === other) costs[v] += weights[neighbours[at]];
    heap.push(v, costs[v]);
  };
  const log: number[] = [];
  const move = (v: number, to: number): void => {
    loads[sides[v]] -= weights[v];
    sides[v] = to;
    loads[to] += weights[v];
  };
  const badness = (): number =>
    loads[SEPARATOR] * (1 + (0.5 * Math.abs(loads[0] - loads[1])) / most) + Math.max(0, loads[other] - most);
  for (let v = 0; v < n; v++) if (sides[v] === SEPARATOR) enter(v);
  const patience = Math.min(3 * heap.size, 400);
  let best = badness();
  let kept = 0;
  for (let idle = 0; heap.size > 0 && idle < patience;) {
    const v = heap.pop();
    if (sides[v] !== SEPARATOR) continue;
    if (loads[side] + weights[v] > most) break;
    move(v, side);
    log.push(v);
    for (let at = starts[v]; at < starts[v + 1]; at++) {
      const pulled = neighbours[at];
      if (sides[pulled] !== other) continue;
      move(pulled, SEPARATOR);
      log.push(pulled);
      enter(pulled);
      for (let k = starts[pulled]; k < starts[pulled + 1]; k++) {
        const neighbour = neighbours[k];
        if (sides[neighbour] !== SEPARATOR) continue;
        costs[neighbour] -= weights[pulled];
        heap.push(neighbour, costs[neighbour]);
      }
    }
    if (badness() < best) [best, kept, idle] = [badness(), log.length, 0];
    else idle++;
  }
  for (let k = log.length - 1; k >= kept; k--) move(log[k], sides[log[k]] === side ? SEPARATOR : other);
  return kept > 0;
}

/** Pushes the separator to and fro while that helps, and returns its weight. */
function refine(graph: WeightedGraph, sides: Uint8Array): number {
  const loads = [0, 0, 0];
  for (let v = 0; v < graph.order; v++) loads[sides[v]] += graph.weights[v];
  for (
    let pass = 0, failures = 0, side = Number(loads[1] < loads[0]);
    pass < 12 && failures < 2;
    pass++, side = 1 - side
  ) {
    failures = pushSeparator(graph, sides, loads, side) ? 0 : failures + 1;
  }
  return loads[SEPARATOR];
}

/** Grows side 0 outwards from `seed` to nearly half the weight; its frontier is the separator. */
function grow({ order: n, starts, neighbours, weights }: WeightedGraph, seed: number): Uint8Array {
  const sides = new Uint8Array(n).fill(1);
  const queue = [seed];
  const goal = (1 - LARGEST_SHARE) * sum(weights);
  for (let head = 0, load = 0, unreached = 0; load < goal; head++) {
    while (head === queue.length) if (sides[unreached++] === 1) queue.push(unreached - 1);
    const v = queue[head];
    sides[v] = 0;
    load += weights[v];
    for (let at = starts[v]; at < starts[v + 1]; at++) {
      if (sides[neighbours[at]] !== 1) continue;
      sides[neighbours[at]] = SEPARATOR;
      queue.push(neighbours[at]);
    }
  }
  return sides;
}

function separate(graph: WeightedGraph, random: Random): Uint8Array {
  const level = graph.order > COARSEST_ORDER ? coarsen(graph, random) : null;
  if (level && level.coarse.order < 0.9 * graph.order) {
    const coarseSides = separate(level.coarse, random);
    const sides = new Uint8Array(graph.order).map((_, v) => coarseSides[level.images[v]]);
    refine(graph, sides);
    return sides;
  }
  const cuts = Array.from({ length: FIRST_CUTS }, () => grow(graph, random.integer(graph.order)));
  const sizes = cuts.map((sides) => refine(graph, sides));
  return cuts[sizes.indexOf(Math.min(...sizes))];
}

/** The vertices in the order in which to eliminate them. The same graph always gets the same order. */
export function nestedDissectionOrder(whole: Graph): Int32Array {
  const order = naturalOrder(whole.order);
  const places = new Int32Array(whole.order).fill(-1);
  const random = createRandom();
  const pending: Int32Array[] = [order];
  for (let vertices = pending.pop(); vertices; vertices = pending.pop()) {
    const graph = subgraph(whole, vertices, places);
    const given = vertices.slice();
    const [weights, edgeWeights] = [graph.order, graph.neighbours.length].map((length) =>
      new Int32Array(length).fill(1),
    );
    const sides = graph.order > LEAF_ORDER ? separate({ ...graph, weights, edgeWeights }, random) : null;
    if (!sides?.includes(0) || !sides.includes(1)) {
      vertices.set(minimumDegreeOrder(graph).map((k) => given[k]));
      continue;
    }
    for (let side = 0, start = 0; side <= SEPARATOR; side++) {
      const part = given.filter((_, k) => sides[k] === side);
      vertices.set(part, start);
      if (side !== SEPARATOR) pending.push(vertices.subarray(start, start + part.length));
      start += part.length;
    }
  }
  return order;
}
