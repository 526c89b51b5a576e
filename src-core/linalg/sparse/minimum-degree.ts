/**
 * A fill-reducing order, by Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm" (1996).
 * Close to O(edges) in practice.
 *
 * An eliminated vertex becomes an *element*, which stands for the clique of its neighbours. A *variable* lists its
 * elements and then its other neighbours, and variables with equal lists are merged into one of greater weight.
 */
import type { Graph } from './graph';

const NONE = -1;

class QuotientGraph {
  private readonly n: number;
  /** The variables' lists, which never grow, followed by those of the elements. */
  private lists: Int32Array;
  private used: number;
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly elementCounts: Int32Array;
  /** The vertices that a variable stands for; 0 for anything but a variable, and negated inside the new element. */
  private readonly weights: Int32Array;
  /** A bound on a variable's outside degree. For an element its weight, or NONE once it has been absorbed. */
  private readonly degrees: Int32Array;
  /** An element's weight outside the new element; valid where `stamps` holds the present stamp. */
  private readonly outside: Int32Array;
  private readonly stamps: Int32Array;
  private stamp = 0;
  /** Doubly linked lists of variables by degree. Inside the new element, `next` and `previous` serve for hashing. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly buckets: Int32Array;
  private least = 0;
  /** Each variable's vertices form a ring. */
  private readonly ring: Int32Array;
  private readonly order: Int32Array;
  private placed = 0;
  private end: number;

  constructor({ order: n, starts, neighbours }: Graph) {
    const integers = (value: number = 0): Int32Array => new Int32Array(n + 1).fill(value);
    this.n = this.end = n;
    this.used = starts[n];
    this.lists = new Int32Array(2 * this.used + n);
    this.lists.set(neighbours.subarray(0, this.used));
    this.starts = starts.slice();
    this.lengths = integers();
    this.elementCounts = integers();
    this.weights = integers(1);
    this.degrees = integers();
    this.outside = integers();
    this.stamps = integers();
    this.heads = integers(NONE);
    this.next = integers();
    this.previous = integers();
    this.buckets = integers(NONE);
    this.ring = integers();
    this.order = new Int32Array(n);
    // A vertex joined to very many others would be visited at nearly every step, so it is set aside to come last.
    const dense = Math.max(16, 10 * Math.sqrt(n));
    for (let v = 0; v < n; v++) {
      this.ring[v] = v;
      this.lengths[v] = starts[v + 1] - starts[v];
      if (this.lengths[v] <= dense) this.link(v, this.lengths[v]);
      else {
        this.weights[v] = 0;
        this.order[--this.end] = v;
      }
    }
  }

  eliminateAll(): Int32Array {
    while (this.placed < this.end) {
      while (this.heads[this.least] === NONE) this.least++;
      const pivot = this.heads[this.least];
      this.unlink(pivot);
      this.place(pivot);
      this.formElement(pivot);
      this.measureElements(pivot);
      this.updateVariables(pivot);
      this.mergeTwins(pivot);
      this.closeElement(pivot);
    }
    return this.order;
  }

  private link(v: number, degree: number): void {
    const head = this.heads[degree];
    this.degrees[v] = degree;
    this.next[v] = head;
    this.previous[v] = NONE;
    if (head !== NONE) this.previous[head] = v;
    this.heads[degree] = v;
    if (degree < this.least) this.least = degree;
  }

  private unlink(v: number): void {
    const { next, previous } = this;
    if (next[v] !== NONE) previous[next[v]] = previous[v];
    if (previous[v] !== NONE) next[previous[v]] = next[v];
    else this.heads[this.degrees[v]] = next[v];
  }

  private place(variable: number): void {
    this.weights[variable] = 0;
    let v = variable;
    do {
      this.order[this.placed++] = v;
      v = this.ring[v];
    } while (v !== variable);
  }

  private collect(from: number, to: number): void {
    const { lists, weights } = this;
    for (let k = from; k < to; k++) {
      const v = lists[k];
      if (weights[v] <= 0) continue;
      weights[v] = -weights[v];
      this.unlink(v);
      lists[this.used++] = v;
    }
  }

  /** The pivot's list becomes the union of its neighbours and its elements, which it absorbs. */
  private formElement(pivot: number): void {
    if (this.used + this.n > this.lists.length) {
      const larger = new Int32Array(2 * this.lists.length);
      larger.set(this.lists);
      this.lists = larger;
    }
    const { lists, starts, lengths, degrees } = this;
    const first = this.used;
    const split = starts[pivot] + this.elementCounts[pivot];
    for (let k = starts[pivot]; k < split; k++) {
      const element = lists[k];
      if (degrees[element] !== NONE) this.collect(starts[element], starts[element] + lengths[element]);
      degrees[element] = NONE;
    }
    this.collect(split, starts[pivot] + lengths[pivot]);
    starts[pivot] = first;
    lengths[pivot] = this.used - first;
  }

  private measureElements(pivot: number): void {
    const { lists, starts, elementCounts, degrees, outside, stamps, weights } = this;
    const stamp = ++this.stamp;
    for (let at = starts[pivot]; at < this.used; at++) {
      const v = lists[at];
      for (let k = starts[v], end = k + elementCounts[v]; k < end; k++) {
        const element = lists[k];
        outside[element] = (stamps[element] === stamp ? outside[element] : degrees[element]) + weights[v];
        stamps[element] = stamp;
      }
    }
  }

  /** Prunes the lists of the new element's variables, bounds their degrees outside it, and hashes them. */
  private updateVariables(pivot: number): void {
    const { lists, starts, lengths, elementCounts, degrees, outside, weights, buckets } = this;
    for (let at = starts[pivot]; at < this.used; at++) {
      const v = lists[at];
      const first = starts[v];
      let kept = first;
      let degree = 0;
      let hash = 0;
      for (let k = first, end = first + elementCounts[v]; k < end; k++) {
        const element = lists[k];
        if (outside[element] <= 0) degrees[element] = NONE;
        else {
          degree += outside[element];
          hash = (hash + element) & 0x3fffffff;
          lists[kept++] = element;
        }
      }
      const split = kept;
      for (let k = first + elementCounts[v], end = first + lengths[v]; k < end; k++) {
        const neighbour = lists[k];
        if (weights[neighbour] <= 0) continue;
        degree += weights[neighbour];
        hash = (hash + neighbour) & 0x3fffffff;
        lists[kept++] = neighbour;
      }
      if (degree === 0) {
        // All its neighbours are in the clique, so eliminating it now adds no fill.
        this.place(v);
        continue;
      }
      // The pivot, or an element that it absorbed, has left the list, so there is room for one more.
      lists[kept] = lists[split];
      lists[split] = pivot;
      elementCounts[v] = split - first + 1;
      lengths[v] = kept - first + 1;
      degrees[v] = Math.min(degrees[v], degree);
      this.previous[v] = hash %= this.n;
      this.next[v] = buckets[hash];
      buckets[hash] = v;
    }
  }

  private mergeTwins(pivot: number): void {
    const { lists, starts, lengths, weights, buckets, next, stamps, ring } = this;
    for (let at = starts[pivot]; at < this.used; at++) {
      if (weights[lists[at]] === 0) continue;
      const hash = this.previous[lists[at]];
      for (let v = buckets[hash]; v !== NONE && next[v] !== NONE; v = next[v]) {
        if (weights[v] === 0) continue;
        const stamp = ++this.stamp;
        for (let k = 0; k < lengths[v]; k++) stamps[lists[starts[v] + k]] = stamp;
        for (let twin = next[v]; twin !== NONE; twin = next[twin]) {
          if (weights[twin] === 0 || lengths[twin] !== lengths[v]) continue;
          let same = 0;
          while (same < lengths[v] && stamps[lists[starts[twin] + same]] === stamp) same++;
          if (same < lengths[v]) continue;
          weights[v] += weights[twin];
          weights[twin] = 0;
          const after = ring[v];
          ring[v] = ring[twin];
          ring[twin] = after;
        }
      }
      buckets[hash] = NONE;
    }
  }

  private closeElement(pivot: number): void {
    const { lists, weights, degrees } = this;
    const first = this.starts[pivot];
    let kept = first;
    let total = 0;
    for (let at = first; at < this.used; at++) {
      const v = lists[at];
      if (weights[v] === 0) continue;
      total += weights[v] = -weights[v];
      lists[kept++] = v;
    }
    for (let at = first; at < kept; at++) {
      const v = lists[at];
      this.link(v, Math.min(degrees[v] + total, this.end - this.placed) - weights[v]);
    }
    this.used = kept;
    this.lengths[pivot] = kept - first;
    degrees[pivot] = total;
  }
}

/** The vertices in the order in which to eliminate them. */
export function minimumDegreeOrder(graph: Graph): Int32Array {
  return new QuotientGraph(graph).eliminateAll();
}
