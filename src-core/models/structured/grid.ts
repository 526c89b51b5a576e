import * as z from 'zod';
import { refuseModel } from '../../base/errors';
import { assemble } from '../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../linalg/types';
import { compileFormula } from '../../numerics/formula/compile';
import { defineKind, type ModelOf } from '../kind';
import { formula, MAX_UNKNOWNS, sample, type Profile } from './fields';

const variablesOf = (size: number[]): string[] => ['x', 'y', 'z'].slice(0, size.length);
const nodeCount = (size: number[]): number => size.reduce((total, n) => total * n, 1);

export const grid = defineKind({
  kind: 'grid',
  title: 'Stencil on a grid',
  description: 'A finite-difference matrix on the unit interval, square or cube',
  group: 'special',
  fields: {
    size: z.array(z.int().min(1)).min(1).max(3).meta({ label: 'Nodes', help: 'The inner nodes along x, y and z.' }),
    stencil: z
      .array(
        z.strictObject({
          offset: z.array(z.int()).meta({ label: 'Offset', help: 'From the node to its neighbour, in nodes.' }),
          value: formula().meta({ label: 'Value', help: 'A formula in the position x, y, z of the node.' }),
        }),
      )
      .min(1)
      .meta({ label: 'Stencil', help: 'The entries of each row.' }),
  },
  template: {
    size: [50],
    stencil: [
      { offset: [0], value: 2 },
      { offset: [-1], value: -1.1 },
      { offset: [1], value: -0.9 },
    ],
  },
  validate({ size, stencil }) {
    if (nodeCount(size) > MAX_UNKNOWNS)
      refuseModel('size', `The grid is too large: it may have ${MAX_UNKNOWNS} nodes.`);
    stencil.forEach(({ offset, value }, k) => {
      if (offset.length !== size.length)
        refuseModel(
          `stencil.${k}.offset`,
          `An offset has the wrong size: it needs ${size.length} entries, one for each direction.`,
        );
      compileFormula(value, { variables: variablesOf(size), field: `model.stencil.${k}.value` });
    });
  },
  summarize: ({ size }) => `${size.join(' × ')} nodes`,
});

export type GridModel = ModelOf<typeof grid>;

export function sampleOnGrid(given: Profile, size: number[], field: string): Float64Array {
  return sample(given, nodeCount(size), field, variablesOf(size), (k, at) => {
    for (let axis = 0; axis < size.length; k = Math.floor(k / size[axis++]))
      at[axis] = ((k % size[axis]) + 1) / (size[axis] + 1);
  });
}

export function gridMatrix({ size, stencil }: GridModel): SparseMatrix {
  const [nx, ny = 1, nz = 1] = size;
  return assemble(nodeCount(size), nodeCount(size), (put) =>
    stencil.forEach(({ offset: [dx, dy = 0, dz = 0], value }, term) => {
      const values = sampleOnGrid(value, size, `model.stencil.${term}.value`);
      for (let k = Math.max(0, -dz); k < Math.min(nz, nz - dz); k++)
        for (let j = Math.max(0, -dy); j < Math.min(ny, ny - dy); j++)
          for (let i = Math.max(0, -dx); i < Math.min(nx, nx - dx); i++) {
            const row = i + nx * (j + ny * k);
            put(row, row + dx + nx * (dy + ny * dz), values[row]);
          }
    }),
  );
}
