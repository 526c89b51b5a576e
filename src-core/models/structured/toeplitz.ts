import * as z from 'zod';
import { refuseModel } from '../../base/errors';
import { counted } from '../../base/format';
import { assemble } from '../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../linalg/types';
import { vector } from '../../values/schemas';
import { defineKind, type Fields } from '../kind';
import type { SecondOrderModel } from '../second-order';
import { MAX_UNKNOWNS, stationFields, validateStations, withStations } from './fields';

const fields = {
  size: z.int().min(1).max(MAX_UNKNOWNS).meta({ label: 'Stations', help: 'The order of the matrices.' }),
  band: vector().meta({ label: 'Stiffness band', help: 'The diagonal entry of K, then those beside it.' }),
  massBand: vector().optional().meta({ label: 'Mass band', help: 'The same for M. Left out, M is the identity.' }),
  ...stationFields,
};

export type ToeplitzModel = { kind: 'toeplitz' } & Fields<typeof fields>;

export const toeplitz = defineKind({
  kind: 'toeplitz',
  title: 'Uniform chain',
  description: 'Equal stations in a row: K and M are symmetric banded Toeplitz matrices',
  group: 'special',
  fields,
  template: { size: 100, band: [2, -1] },
  validate(model) {
    for (const name of ['band', 'massBand'] as const)
      if (model[name]?.length === 0) refuseModel(name, `${name} is empty.`);
    validateStations(model, model.size);
  },
  summarize: ({ size }) => counted(size, 'station'),
  conversions: [
    {
      to: 'second-order',
      carries: ['size', 'band', 'massBand', 'massDamping', 'stiffnessDamping', 'driven', 'measured'],
      convert: fromToeplitz,
    },
  ],
  countCoordinates: ({ size }) => size,
});

/** The stiffness and mass bands, without trailing zeros and entries that lie outside the matrix. */
export function bandsOf({ size, band, massBand = Float64Array.of(1) }: ToeplitzModel): Float64Array[] {
  return [band, massBand].map((t) => {
    let length = Math.min(size, t.length);
    while (length > 1 && t[length - 1] === 0) length--;
    return t.subarray(0, length);
  });
}

export function toeplitzMatrix(t: Float64Array, n: number): SparseMatrix {
  return assemble(n, n, (put) => {
    for (let j = 0; j < n; j++)
      for (let i = Math.max(0, j - t.length + 1); i < Math.min(n, j + t.length); i++) put(i, j, t[Math.abs(i - j)]);
  });
}

export function fromToeplitz(model: ToeplitzModel): SecondOrderModel {
  const [K, M] = bandsOf(model).map((t) => toeplitzMatrix(t, model.size));
  return withStations(model, K, M);
}
