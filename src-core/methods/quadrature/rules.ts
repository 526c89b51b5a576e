/** Composite rules on a tetrahedron, whole or cut by a surface, and their extrapolation (Georg and Widmann, §3, §4). */

/** Twelve coordinates, vertex by vertex. */
export type Tetrahedron = number[];

/** The split (8): each digit pair names the midpoint of two vertices. */
const EIGHTHS = [
  '00 01 02 03',
  '01 02 03 13',
  '01 11 12 13',
  '01 02 12 13',
  '02 12 22 23',
  '02 03 13 23',
  '03 13 23 33',
  '02 12 13 23',
].map((child) => child.split(' ').map((pair) => [Number(pair[0]), Number(pair[1])]));

export const children = (t: Tetrahedron): Tetrahedron[] =>
  EIGHTHS.map((child) => {
    const corners = t.slice();
    for (let k = 0; k < 4; k++)
      for (let axis = 0; axis < 3; axis++)
        corners[3 * k + axis] = (t[3 * child[k][0] + axis] + t[3 * child[k][1] + axis]) / 2;
    return corners;
  });

export function volumeOf(t: Tetrahedron): number {
  const e = (i: number, axis: number): number => t[3 * i + axis] - t[axis];
  return (
    Math.abs(
      e(1, 0) * (e(2, 1) * e(3, 2) - e(2, 2) * e(3, 1)) -
        e(1, 1) * (e(2, 0) * e(3, 2) - e(2, 2) * e(3, 0)) +
        e(1, 2) * (e(2, 0) * e(3, 1) - e(2, 1) * e(3, 0)),
    ) / 6
  );
}

/** True if p lies in t or on its surface: the four tetrahedra from p to its faces then just fill it. */
export function holds(t: Tetrahedron, p: ArrayLike<number>): boolean {
  let total = 0;
  for (let at = 0; at < 12; at += 3) {
    const part = t.slice();
    for (let axis = 0; axis < 3; axis++) part[at + axis] = p[axis];
    total += volumeOf(part);
  }
  return total <= volumeOf(t) * (1 + 1e-9);
}

/** Nodes are numbered so that those of a level come before those that the next one adds. */
export interface Level {
  /** Three coordinates a node, along the edges from vertex 0. */
  nodes: Float64Array;
  /** Four nodes a piece. */
  pieces: Int32Array;
  /** The weights of row n of the extrapolation table (11), for a whole tetrahedron of volume 1. */
  row: Float64Array[];
}

const levels: Level[] = [];
const numbers = new Map<string, number>();
const coordinates: number[] = [];
let finest: Tetrahedron[] = [[0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]];

export function level(n: number): Level {
  while (levels.length <= n) {
    if (levels.length) finest = finest.flatMap(children);
    const pieces = Int32Array.from(
      finest.flatMap((t) =>
        [0, 3, 6, 9].map((at) => {
          const node = t.slice(at, at + 3);
          if (!numbers.has(node.join())) {
            numbers.set(node.join(), numbers.size);
            coordinates.push(...node);
          }
          return numbers.get(node.join())!;
        }),
      ),
    );
    const row = [new Float64Array(numbers.size)];
    for (const node of pieces) row[0][node] += 1 / pieces.length;
    levels
      .at(-1)
      ?.row.forEach((above, k) => row.push(row[k].map((w, i) => w + (w - (above[i] ?? 0)) / (4 ** (k + 1) - 1))));
    levels.push({ nodes: Float64Array.from(coordinates), pieces, row });
  }
  return levels[n];
}

const inner = new Int32Array(4);
const outer = new Float64Array(4);

/** Writes the weights of the rules of §3 on level n, given H at the nodes. */
export function cutWeights(n: number, H: Float64Array, weights: Float64Array): void {
  const { pieces } = level(n);
  weights.fill(0);
  for (let at = 0; at < pieces.length; at += 4) {
    let inside = 0;
    for (let k = 0; k < 4; k++) {
      const node = pieces[at + k];
      if (H[node] <= 0) inner[inside++] = node;
      else outer[k - inside] = H[node];
    }
    if (!inside) continue;
    const a = -H[inner[0]];
    const b = -H[inner[1]];
    const c = outer[0];
    const d = outer[1];
    let share = 1;
    if (inside === 1) share = (a / (a + c)) * (a / (a + d)) * (a / (a + outer[2]));
    else if (inside === 3) share = 1 - (c / (c + a)) * (c / (c + b)) * (c / (c - H[inner[2]]));
    else if (inside === 2)
      share =
        (b / (b + d)) * (b / (b + c) + (a / (a + c)) * (c / (b + c))) + (a / (a + c)) * (a / (a + d)) * (d / (b + d));
    for (let k = 0; k < inside; k++) weights[inner[k]] += (4 * share) / (inside * pieces.length);
  }
}
