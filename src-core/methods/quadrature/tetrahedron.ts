/** The geometry of one tetrahedron. */

/** Twelve coordinates, vertex by vertex. */
export type Tetrahedron = number[];

/** Where each vertex begins. */
const VERTEX_STARTS = [0, 3, 6, 9];
/** A point counts as on the surface if it misses it by this share of the volume. */
const SURFACE_TOLERANCE = 1e-9;

/** The split (8) of Georg and Widmann. Each pair of digits names the midpoint of two vertices. */
const EIGHTHS = [
  '00 01 02 03',
  '01 02 03 13',
  '01 11 12 13',
  '01 02 12 13',
  '02 12 22 23',
  '02 03 13 23',
  '03 13 23 33',
  '02 12 13 23',
].map((eighth) => eighth.split(' ').map((pair) => ({ from: 3 * Number(pair[0]), to: 3 * Number(pair[1]) })));

export function verticesOf(t: Tetrahedron): number[][] {
  return VERTEX_STARTS.map((start) => t.slice(start, start + 3));
}

/** Eight tetrahedra of equal volume. */
export function subdivide(t: Tetrahedron): Tetrahedron[] {
  return EIGHTHS.map((midpoints) => {
    const part = t.slice();
    for (let vertex = 0; vertex < 4; vertex++) {
      const { from, to } = midpoints[vertex];
      for (let axis = 0; axis < 3; axis++) part[3 * vertex + axis] = (t[from + axis] + t[to + axis]) / 2;
    }
    return part;
  });
}

export function volumeOf(t: Tetrahedron): number {
  /** A component of the edge from vertex 0. */
  const e = (vertex: number, axis: number): number => t[3 * vertex + axis] - t[axis];
  const determinant =
    e(1, 0) * (e(2, 1) * e(3, 2) - e(2, 2) * e(3, 1)) -
    e(1, 1) * (e(2, 0) * e(3, 2) - e(2, 2) * e(3, 0)) +
    e(1, 2) * (e(2, 0) * e(3, 1) - e(2, 1) * e(3, 0));
  return Math.abs(determinant) / 6;
}

/**
 * True if p lies in t or on its surface: the four tetrahedra from p to its faces then just fill it.
 */
export function contains(t: Tetrahedron, p: ArrayLike<number>): boolean {
  let total = 0;
  for (const start of VERTEX_STARTS) {
    const part = t.slice();
    for (let axis = 0; axis < 3; axis++) part[start + axis] = p[axis];
    total += volumeOf(part);
  }
  return total <= volumeOf(t) * (1 + SURFACE_TOLERANCE);
}

/**
 * Writes to p, and returns, where node k lies. `nodes` holds three shares for each, along the edges
 * from vertex 0.
 */
export function locateNode(t: Tetrahedron, nodes: Float64Array, k: number, p: Float64Array): Float64Array {
  const u = nodes[3 * k];
  const v = nodes[3 * k + 1];
  const w = nodes[3 * k + 2];
  for (let axis = 0; axis < 3; axis++) {
    const origin = t[axis];
    p[axis] = origin + u * (t[3 + axis] - origin) + v * (t[6 + axis] - origin) + w * (t[9 + axis] - origin);
  }
  return p;
}
