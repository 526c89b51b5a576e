import type { SparseMatrix } from '../types';

/** Undirected and without loops. The neighbours of v are `neighbours[starts[v]]` up to `neighbours[starts[v + 1]]`. */
export interface Graph {
  order: number;
  starts: Int32Array;
  neighbours: Int32Array;
}

/** Turns counts, kept one place to the right, into the starts of their groups. */
export function accumulate(starts: Int32Array): Int32Array {
  for (let k = 1; k < starts.length; k++) starts[k] += starts[k - 1];
  return starts;
}

export function inversePermutation(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) places[order[k]] = k;
  return places;
}

export function naturalOrder(length: number): Int32Array {
  const order = new Int32Array(length);
  for (let k = 0; k < length; k++) order[k] = k;
  return order;
}

export function haveOnePattern(A: SparseMatrix, B: SparseMatrix): boolean {
  const bytes = (list: Int32Array): Uint8Array => new Uint8Array(list.buffer, list.byteOffset, list.byteLength);
  return (['columnStarts', 'rowIndices'] as const).every((key) => Buffer.compare(bytes(A[key]), bytes(B[key])) === 0);
}

/** The pattern of Σ (A + A') over square matrices, after row i of each has moved to `rowPlaces[i]`. */
export function graphOf(matrices: readonly SparseMatrix[], rowPlaces: Int32Array): Graph {
  const terms = matrices.filter((A, k) => !matrices.slice(0, k).some((B) => haveOnePattern(A, B)));
  const n = rowPlaces.length;
  const starts = new Int32Array(n + 1);
  for (const { columnStarts, rowIndices } of terms) {
    for (let j = 0; j < n; j++) starts[j + 1] += columnStarts[j + 1] - columnStarts[j];
    for (let k = 0; k < rowIndices.length; k++) starts[rowPlaces[rowIndices[k]] + 1]++;
  }
  const next = accumulate(starts).slice();
  const all = new Int32Array(starts[n]);
  for (const { columnStarts, rowIndices } of terms) {
    for (let j = 0; j < n; j++) {
      for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++) {
        const i = rowPlaces[rowIndices[k]];
        all[next[i]++] = j;
        all[next[j]++] = i;
      }
    }
  }
  const seenFrom = new Int32Array(n).fill(-1);
  let kept = 0;
  for (let v = 0; v < n; v++) {
    const first = starts[v];
    starts[v] = kept;
    seenFrom[v] = v;
    for (let k = first; k < next[v]; k++) {
      if (seenFrom[all[k]] === v) continue;
      seenFrom[all[k]] = v;
      all[kept++] = all[k];
    }
  }
  starts[n] = kept;
  return { order: n, starts, neighbours: all.slice(0, kept) };
}

/** The graph on `vertices`, numbered by their place in that list. `places` holds -1 throughout, before and after. */
export function subgraph({ starts, neighbours }: Graph, vertices: Int32Array, places: Int32Array): Graph {
  let most = 0;
  for (let k = 0; k < vertices.length; k++) {
    places[vertices[k]] = k;
    most += starts[vertices[k] + 1] - starts[vertices[k]];
  }
  const part = {
    order: vertices.length,
    starts: new Int32Array(vertices.length + 1),
    neighbours: new Int32Array(most),
  };
  for (let k = 0, kept = 0; k < vertices.length; k++) {
    for (let at = starts[vertices[k]]; at < starts[vertices[k] + 1]; at++) {
      if (places[neighbours[at]] >= 0) part.neighbours[kept++] = places[neighbours[at]];
    }
    part.starts[k + 1] = kept;
  }
  for (let k = 0; k < vertices.length; k++) places[vertices[k]] = -1;
  return part;
}

/**
 * The vertices in the order of a breadth-first search, each component from a vertex far from its first. Renumbering by
 * it keeps neighbours close in memory, and takes away most of what an ordering's ties owe to the user's numbering.
 */
export function breadthFirstOrder({ order: n, starts, neighbours }: Graph): Int32Array {
  const queue = new Int32Array(n);
  const visits = new Uint8Array(n);
  const search = (root: number, head: number, visit: number): number => {
    let tail = head;
    queue[tail++] = root;
    visits[root] = visit;
    for (; head < tail; head++) {
      for (let k = starts[queue[head]], end = starts[queue[head] + 1]; k < end; k++) {
        if (visits[neighbours[k]] === visit) continue;
        visits[neighbours[k]] = visit;
        queue[tail++] = neighbours[k];
      }
    }
    return tail;
  };
  for (let v = 0, placed = 0; v < n; v++) if (!visits[v]) placed = search(queue[search(v, placed, 1) - 1], placed, 2);
  return queue;
}
