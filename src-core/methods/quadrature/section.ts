/** A plane section through a solid, as hatching. */
import { linspace } from '../../linalg/vector';
import type { Cover } from './cover';
import { contains, type Tetrahedron } from './tetrahedron';

/** The strokes across a section, and the points that are tested along each: enough for a figure. */
const STROKES = 150;
const POINTS_PER_STROKE = 300;

/** The plane of two axes through a point. */
export interface SectionPlane {
  horizontal: number;
  vertical: number;
  through: number[];
}

/** A vertical line that lies in the solid. */
export interface Stroke {
  x: number;
  bottom: number;
  top: number;
}

function extentAlong(t: Tetrahedron, axis: number): { low: number; high: number } {
  return {
    low: Math.min(t[axis], t[3 + axis], t[6 + axis], t[9 + axis]),
    high: Math.max(t[axis], t[3 + axis], t[6 + axis], t[9 + axis]),
  };
}

/** The places of those coordinates that lie within the tetrahedron's extent along the axis. */
function placesWithin(t: Tetrahedron, axis: number, coordinates: Float64Array): number[] {
  const { low, high } = extentAlong(t, axis);
  const places: number[] = [];
  for (let k = 0; k < coordinates.length; k++) {
    if (coordinates[k] >= low && coordinates[k] <= high) places.push(k);
  }
  return places;
}

/** Which points of a raster lie in the solid, column by column. */
function rasterize({ tetrahedra, shape }: Cover, plane: SectionPlane, xs: Float64Array, ys: Float64Array): boolean[][] {
  const { horizontal, vertical, through } = plane;
  const normal = 3 - horizontal - vertical;
  const isInside = Array.from(xs, () => new Array<boolean>(ys.length).fill(false));
  const p = Float64Array.from(through);
  for (const t of tetrahedra) {
    const { low, high } = extentAlong(t, normal);
    if (through[normal] < low || through[normal] > high) continue;
    const rows = placesWithin(t, vertical, ys);
    for (const i of placesWithin(t, horizontal, xs)) {
      for (const j of rows) {
        p[horizontal] = xs[i];
        p[vertical] = ys[j];
        isInside[i][j] ||= contains(t, p) && (!shape || shape(p) <= 0);
      }
    }
  }
  return isInside;
}

/** One stroke for each run of points inside, from left to right. */
export function hatchSection(cover: Cover, plane: SectionPlane): Stroke[] {
  const [left, right] = cover.bounds[plane.horizontal];
  const [bottom, top] = cover.bounds[plane.vertical];
  const xs = linspace(left, right, STROKES);
  const ys = linspace(bottom, top, POINTS_PER_STROKE);
  const strokes: Stroke[] = [];
  for (const [i, isInside] of rasterize(cover, plane, xs, ys).entries()) {
    for (let j = 0; j < ys.length; j++) {
      if (!isInside[j]) continue;
      if (isInside[j - 1]) strokes.at(-1)!.top = ys[j];
      else strokes.push({ x: xs[i], bottom: ys[j], top: ys[j] });
    }
  }
  return strokes;
}
