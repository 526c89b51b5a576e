/** The tetrahedra that meet a solid: six to a cell of its box, or those given (Georg and Widmann, §2). */
import * as z from 'zod';
import { refuse, refuseModel, refuseOption } from '../../../../base/errors';
import { keptWith } from '../../../../base/lazy';
import { indices, maximum, minimum } from '../../../../linalg/vector';
import { holds, level, volumeOf, type Tetrahedron } from '../../../../methods/quadrature/rules';
import { point, type SolidModel } from '../../../../models/structured/solid';
import { compileFormula, type CompiledFormula } from '../../../../numerics/formula/compile';
import { methodChoice } from '../../../../values/schemas';
import type { OptionsOf } from '../../../analysis';

export const solidOptions = {
  method: methodChoice('cut-cells with a shape, otherwise exact-mesh.', {
    'cut-cells': 'Interpolates the shape where it crosses a tetrahedron.',
    'exact-mesh': 'Whole tetrahedra only.',
  }),
  tolerance: z
    .number()
    .positive()
    .lt(1)
    .default(1e-4)
    .meta({ label: 'Tolerance', help: 'Relative to the integral of the absolute value.' }),
  cells: z
    .int()
    .min(1)
    .max(60)
    .optional()
    .meta({ label: 'Cells', help: 'Along each side of the box: 16 with a shape, otherwise 2.', advanced: true }),
  seed: point()
    .optional()
    .meta({ label: 'Seed', help: 'A point inside. Only the body that holds it counts.', advanced: true }),
};

export interface Cover {
  method: string;
  tetrahedra: Tetrahedron[];
  /** What the solid was sought in: the box, a given mesh, or only the body around a seed. */
  domain: 'box' | Tetrahedron[] | 'body';
  shape?: CompiledFormula;
  bounds: number[][];
  clipped: boolean;
  warnings: string[];
}

export const spaceFormula = (text: string | number, field: string): CompiledFormula =>
  compileFormula(text, { variables: ['x', 'y', 'z'], field });

export function locate(t: Tetrahedron, nodes: Float64Array, k: number, p: Float64Array): Float64Array {
  for (let a = 0; a < 3; a++)
    p[a] =
      t[a] +
      nodes[3 * k] * (t[3 + a] - t[a]) +
      nodes[3 * k + 1] * (t[6 + a] - t[a]) +
      nodes[3 * k + 2] * (t[9 + a] - t[a]);
  return p;
}

function boxMesh(box: number[][], cells: number): Tetrahedron[] {
  const orders = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ];
  return indices(cells ** 3).flatMap((cell) =>
    orders.map((order) => {
      const [node, t]: number[][] = [
        [cell % cells, Math.floor(cell / cells) % cells, Math.floor(cell / cells ** 2)],
        [],
      ];
      for (let k = 0; k < 4; k++) {
        if (k) node[order[k - 1]]++;
        box.forEach(([low, high], a) => t.push(node[a] === cells ? high : low + ((high - low) * node[a]) / cells));
      }
      return t;
    }),
  );
}

const vertices = (t: Tetrahedron): number[][] => [0, 3, 6, 9].map((at) => t.slice(at, at + 3));

/** Algorithm 2: pivots across the faces that meet the solid, from the tetrahedron that holds the seed. */
function connectedBody(all: Tetrahedron[], seed: number[], shape: CompiledFormula): Tetrahedron[] {
  const start = shape(Float64Array.from(seed)) <= 0 ? all.find((t) => holds(t, seed)) : undefined;
  if (!start) refuseOption('seed', 'The seed lies outside the solid.');
  const { nodes } = level(2);
  const p = new Float64Array(3);
  const onFace = indices(4).map((face) =>
    indices(35).filter((k) =>
      face ? nodes[3 * k + face - 1] === 0 : nodes[3 * k] + nodes[3 * k + 1] + nodes[3 * k + 2] === 1,
    ),
  );
  const faces = (t: Tetrahedron): string[] =>
    indices(4)
      .filter((face) => onFace[face].some((k) => shape(locate(t, nodes, k, p)) < 0))
      .map((face) =>
        vertices(t)
          .filter((_, k) => k !== face)
          .sort()
          .join(),
      );
  const sharing = new Map<string, Tetrahedron[]>();
  for (const t of all) for (const face of faces(t)) sharing.set(face, [...(sharing.get(face) ?? []), t]);
  const body = new Set([start]);
  for (const t of body) for (const face of faces(t)) sharing.get(face)!.forEach((next) => body.add(next));
  return [...body];
}

function coverSolid(options: OptionsOf<typeof solidOptions>, model: SolidModel): Cover {
  const given = model.shape === undefined ? undefined : spaceFormula(model.shape, 'model.shape');
  const shape =
    given &&
    ((p: Float64Array): number => {
      const value = given(p);
      return Number.isNaN(value)
        ? refuseModel('shape', `The shape is not a number at (${p.join(', ')}).`)
        : Math.max(-1e300, Math.min(1e300, value));
    });
  if (shape && options.method === 'exact-mesh')
    refuseOption('method', 'The method exact-mesh takes no shape. Use cut-cells.');
  const all = model.box
    ? boxMesh(model.box, options.cells ?? (shape ? 16 : 2))
    : model.tetrahedra!.map((t) => t.flat());
  const bounds =
    model.box ??
    indices(3)
      .map((a) => model.tetrahedra!.flat().map((node) => node[a]))
      .map((values) => [minimum(values), maximum(values)]);
  const { nodes } = level(2);
  const p = new Float64Array(3);
  const everyNode = indices(35);
  const proper = all.filter((t) => volumeOf(t) > 0);
  const whole = model.box ? 'box' : proper;
  let tetrahedra = proper.filter((t) => !shape || everyNode.some((k) => shape(locate(t, nodes, k, p)) <= 0));
  if (!tetrahedra.length)
    refuse(
      'invalid-model',
      'The solid is empty: no node lies inside it. Check the shape and the box, or use more cells.',
      'model.shape',
    );
  if (options.seed) tetrahedra = connectedBody(tetrahedra, options.seed, shape ?? (() => -1));
  const touches = (value: number, at: number): boolean => value === bounds[at % 3][0] || value === bounds[at % 3][1];
  const clipped =
    !!shape &&
    !!model.box &&
    tetrahedra.some(
      (t) => t.some(touches) && everyNode.some((k) => locate(t, nodes, k, p).some(touches) && shape(p) < 0),
    );
  return {
    method: options.method === 'auto' ? (shape ? 'cut-cells' : 'exact-mesh') : options.method,
    tetrahedra,
    domain: options.seed ? 'body' : whole,
    shape,
    bounds,
    clipped,
    warnings: clipped ? ['The shape reaches beyond the box, which clipped it. Only the part in the box counts.'] : [],
  };
}

export const coverOf = keptWith(coverSolid);
