/**
 * The tetrahedra that meet a solid: six to a cell of its box, or those that it gives. Georg and
 * Widmann, "Adaptive quadratures over volumes", 1990, section 2.
 */
import { refuseModel, refuseOption } from '../../base/errors';
import { keptWith, keptWithSettings } from '../../base/lazy';
import { indices, maximum, minimum } from '../../linalg/vector';
import type { SolidModel } from '../../models/structured/solid';
import type { CompiledFormula } from '../../numerics/formula/compile';
import { spaceFormula } from './integrand';
import { ruleLevel } from './rules';
import { contains, locateNode, verticesOf, volumeOf, type Tetrahedron } from './tetrahedron';

/**
 * A tetrahedron is searched for the solid at the nodes of this level, which lie a quarter of an
 * edge apart.
 */
const SEARCH_LEVEL = 2;
/** Along each side of the box. */
const DEFAULT_CELLS = { withShape: 16, withoutShape: 2 };
/** The shape is cut off here, so that sums of its values stay finite. */
const MAX_SHAPE_VALUE = 1e300;
/**
 * Each of a cell's six tetrahedra follows its edges from corner to corner, with the axes in one of
 * these orders.
 */
const AXIS_ORDERS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

export interface CoverSettings {
  method: 'auto' | 'cut-cells' | 'exact-mesh';
  cells?: number;
  /** A point inside. Only the body that holds it counts. */
  seed?: number[];
}

export interface Cover {
  tetrahedra: Tetrahedron[];
  /** What the solid was sought in: the box, a given mesh, or only the body around a seed. */
  domain: 'box' | Tetrahedron[] | 'body';
  /** H, which is not positive in the solid. Without it, the tetrahedra are the solid. */
  shape?: CompiledFormula;
  /** The lowest and the highest coordinate along each axis. */
  bounds: number[][];
  /** Whether the shape reaches beyond the box. */
  clipped: boolean;
}

const shapeOf = keptWith((model: SolidModel): CompiledFormula | undefined => {
  if (model.shape === undefined) return undefined;
  const formula = spaceFormula(model.shape, 'model.shape');
  return (p) => {
    const value = formula(p);
    if (Number.isNaN(value)) refuseModel('shape', `The shape is not a number at (${p.join(', ')}).`);
    return Math.max(-MAX_SHAPE_VALUE, Math.min(MAX_SHAPE_VALUE, value));
  };
});

function boxMesh(box: number[][], cells: number): Tetrahedron[] {
  function coordinate(axis: number, step: number): number {
    const [low, high] = box[axis];
    return step === cells ? high : low + ((high - low) * step) / cells;
  }

  function tetrahedronOf(cell: number, axisOrder: number[]): Tetrahedron {
    const corner = [cell % cells, Math.floor(cell / cells) % cells, Math.floor(cell / cells ** 2)];
    const t: Tetrahedron = [];
    for (let vertex = 0; vertex < 4; vertex++) {
      if (vertex > 0) corner[axisOrder[vertex - 1]]++;
      for (let axis = 0; axis < 3; axis++) t.push(coordinate(axis, corner[axis]));
    }
    return t;
  }

  return indices(cells ** 3).flatMap((cell) => AXIS_ORDERS.map((order) => tetrahedronOf(cell, order)));
}

function meshBounds(tetrahedra: number[][][]): number[][] {
  const vertices = tetrahedra.flat();
  return indices(3).map((axis) => {
    const coordinates = vertices.map((vertex) => vertex[axis]);
    return [minimum(coordinates), maximum(coordinates)];
  });
}

/**
 * Gives a test of whether a tetrahedron has a search node that meets the condition. It may be
 * limited to some nodes.
 */
function hasNodeWhere(
  condition: (p: Float64Array) => boolean,
  among: number[] = indices(ruleLevel(SEARCH_LEVEL).nodeCount),
): (t: Tetrahedron) => boolean {
  const { nodes } = ruleLevel(SEARCH_LEVEL);
  const p = new Float64Array(3);
  return (t) => among.some((k) => condition(locateNode(t, nodes, k, p)));
}

/** The search nodes on the face opposite a vertex. */
function nodesOnFace(vertex: number): number[] {
  const { nodes, nodeCount } = ruleLevel(SEARCH_LEVEL);
  return indices(nodeCount).filter((k) => {
    const [u, v, w] = nodes.subarray(3 * k, 3 * k + 3);
    const vertexWeights = [1 - u - v - w, u, v, w];
    return vertexWeights[vertex] === 0;
  });
}

/** The same for both tetrahedra that share the face. */
function nameOfFace(t: Tetrahedron, oppositeVertex: number): string {
  const corners = verticesOf(t).filter((_, vertex) => vertex !== oppositeVertex);
  return corners.sort().join();
}

/**
 * Algorithm 2: pivots across the faces that meet the solid, from the tetrahedron that holds the
 * seed.
 */
function connectedBody(all: Tetrahedron[], seed: number[], shape: CompiledFormula = () => -1): Tetrahedron[] {
  const start = shape(Float64Array.from(seed)) <= 0 ? all.find((t) => contains(t, seed)) : undefined;
  if (!start) refuseOption('seed', 'The seed lies outside the solid.');
  const faceTests = indices(4).map((vertex) => hasNodeWhere((p) => shape(p) < 0, nodesOnFace(vertex)));
  const openFaces = (t: Tetrahedron): string[] =>
    faceTests.flatMap((meetsSolid, vertex) => (meetsSolid(t) ? nameOfFace(t, vertex) : []));

  const sharing = new Map<string, Tetrahedron[]>();
  for (const t of all) {
    for (const face of openFaces(t)) sharing.set(face, [...(sharing.get(face) ?? []), t]);
  }
  // The loop also visits those that it adds.
  const body = new Set([start]);
  for (const t of body) {
    for (const neighbour of openFaces(t).flatMap((face) => sharing.get(face)!)) body.add(neighbour);
  }
  return [...body];
}

/** Whether a search node on a side of the box lies strictly inside the shape. */
function isClipped(tetrahedra: Tetrahedron[], box: number[][], shape: CompiledFormula): boolean {
  const isOnSide = (coordinate: number, at: number): boolean => box[at % 3].includes(coordinate);
  const leavesBox = hasNodeWhere((p) => p.some(isOnSide) && shape(p) < 0);
  return tetrahedra.some((t) => t.some(isOnSide) && leavesBox(t));
}

/** `seed` has three coordinates, or none. */
const coverWith = keptWithSettings((model: SolidModel, cells: number, ...seed: number[]): Cover => {
  const { box } = model;
  const shape = shapeOf(model);
  const mesh = box ? boxMesh(box, cells) : model.tetrahedra!.map((t) => t.flat());
  const proper = mesh.filter((t) => volumeOf(t) > 0);
  const meeting = shape ? proper.filter(hasNodeWhere((p) => shape(p) <= 0)) : proper;
  if (meeting.length === 0) {
    refuseModel('shape', 'The solid is empty: no node lies inside it. Check the shape and the box, or use more cells.');
  }
  const hasSeed = seed.length > 0;
  const tetrahedra = hasSeed ? connectedBody(meeting, seed, shape) : meeting;
  const wholeDomain = box ? 'box' : proper;
  return {
    tetrahedra,
    domain: hasSeed ? 'body' : wholeDomain,
    shape,
    bounds: box ?? meshBounds(model.tetrahedra!),
    clipped: box && shape ? isClipped(tetrahedra, box, shape) : false,
  };
});

/**
 * It is kept with the model. A part of the solid that holds no search node is missed, and an empty
 * solid is refused.
 */
export function coverOf(model: SolidModel, { method, cells, seed = [] }: CoverSettings): Cover {
  const hasShape = shapeOf(model) !== undefined;
  if (hasShape && method === 'exact-mesh')
    refuseOption('method', 'The method exact-mesh takes no shape. Use cut-cells.');
  const defaultCells = hasShape ? DEFAULT_CELLS.withShape : DEFAULT_CELLS.withoutShape;
  return coverWith(model, cells ?? defaultCells, ...seed);
}
