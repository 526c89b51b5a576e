import * as z from 'zod';
import { refuseModel } from '../../base/errors';
import { counted } from '../../base/format';
import { assemble, diagonalMatrix } from '../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../linalg/types';
import { defineKind, type Fields } from '../kind';
import type { SecondOrderModel } from '../second-order';
import { MAX_UNKNOWNS, profile, sample, stationFields, validateStations, withStations } from './fields';

const fields = {
  size: z
    .int()
    .max(MAX_UNKNOWNS)
    .optional()
    .meta({ label: 'Stations', help: 'Needed unless one of the fields is a list.' }),
  diagonal: profile().meta({ label: 'Diagonal', help: 'K(k, k): a list, or a formula in k = 0..n-1 and n.' }),
  coupling: profile().meta({ label: 'Coupling', help: 'K(k, k+1). The last one closes the ring.' }),
  lowerCoupling: profile()
    .optional()
    .meta({ label: 'Lower coupling', help: 'K(k+1, k), if it differs.', advanced: true }),
  mass: profile().optional().meta({ label: 'Mass', help: 'M(k, k). Left out, it is 1.' }),
  ...stationFields,
};

export type PeriodicModel = { kind: 'periodic' } & Fields<typeof fields>;

/** K(k, k) = a, K(k, k+1) = b and K(k+1, k) = c, with indices that wrap. */
export interface Cyclic {
  a: Float64Array;
  b: Float64Array;
  c: Float64Array;
}

function sizeOf({ size, diagonal, coupling, lowerCoupling, mass }: Fields<typeof fields>): number {
  const n = size ?? [diagonal, coupling, lowerCoupling, mass].find((value) => typeof value === 'object')?.length;
  if (n === undefined) refuseModel('size', 'The size is required when no field is a list.');
  return n >= 3 ? n : refuseModel('size', `A ring needs at least 3 stations, but its size is ${n}.`);
}

export function cyclicOf(model: Fields<typeof fields>): Cyclic & { mass: Float64Array } {
  const n = sizeOf(model);
  const a = sample(model.diagonal, n, 'model.diagonal');
  const b = sample(model.coupling, n, 'model.coupling');
  const c = model.lowerCoupling === undefined ? b : sample(model.lowerCoupling, n, 'model.lowerCoupling');
  return { a, b, c, mass: sample(model.mass ?? 1, n, 'model.mass') };
}

export const periodic = defineKind({
  kind: 'periodic',
  title: 'Periodic ring',
  description: 'Stations in a ring, each coupled to its two neighbours',
  group: 'special',
  fields,
  template: { size: 24, diagonal: '2.5 + 0.1*sin(k^2)', coupling: -1 },
  validate(model) {
    const { mass } = cyclicOf(model);
    const k = mass.findIndex((value) => value <= 0);
    if (k >= 0) refuseModel('mass', `Every mass must be positive, but that of station ${k} is ${mass[k]}.`);
    validateStations(model, mass.length);
  },
  summarize: (model) => `A ring of ${counted(sizeOf(model), 'station')}`,
  conversions: [
    {
      to: 'second-order',
      carries: [
        'size',
        'diagonal',
        'coupling',
        'lowerCoupling',
        'mass',
        'massDamping',
        'stiffnessDamping',
        'driven',
        'measured',
      ],
      convert: fromPeriodic,
    },
  ],
  countCoordinates: ({ size }) => size,
});

/** Station k's place in the order 1, n, 2, n - 1, ..., in which a ring's matrix has five diagonals. */
export const foldedPlace = (k: number, n: number): number => (2 * k < n ? 2 * k : 2 * (n - k) - 1);

export function cyclicMatrix({ a, b, c }: Cyclic, place: (k: number, n: number) => number = (k) => k): SparseMatrix {
  const n = a.length;
  return assemble(n, n, (put) => {
    for (let k = 0; k < n; k++) {
      const i = place(k, n);
      const j = place((k + 1) % n, n);
      put(i, i, a[k]);
      put(i, j, b[k]);
      put(j, i, c[k]);
    }
  });
}

function fromPeriodic(model: PeriodicModel): SecondOrderModel {
  const ring = cyclicOf(model);
  return withStations(model, cyclicMatrix(ring), diagonalMatrix(ring.mass));
}
