/** Fields that the structured kinds share: formulas, and the damping and signals of a row of stations. */
import * as z from 'zod';
import { refuse, refuseModel } from '../../base/errors';
import { sparseCombination } from '../../linalg/operations';
import { assemble } from '../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../linalg/types';
import { vectorOf } from '../../linalg/vector';
import { compileFormula } from '../../numerics/formula/compile';
import { vector } from '../../values/schemas';
import type { Fields } from '../kind';
import type { SecondOrderModel } from '../second-order';

export type Profile = number | string | Float64Array;
/** Bounds the memory: some tens of vectors of this length must fit. */
export const MAX_UNKNOWNS = 5_000_000;

export const formula = (): z.ZodType<number | string> => z.union([z.number(), z.string()]).meta({ control: 'formula' });
export const profile = (): z.ZodType<Profile> =>
  z.union([z.number(), z.string(), vector()]).meta({ control: 'vector-or-formula' });

/** A list of `size` finite values. `locate` writes the variables of entry k. */
export function sample(
  given: Profile,
  size: number,
  field: string,
  variables: string[] = ['k', 'n'],
  locate: (k: number, at: Float64Array) => void = (k, at) => {
    at[0] = k;
    at[1] = size;
  },
): Float64Array {
  const code = field.startsWith('options') ? 'invalid-option' : 'invalid-model';
  if (typeof given === 'number') return new Float64Array(size).fill(given);
  if (typeof given !== 'string') {
    if (given.length !== size)
      refuse(code, `${field} has the wrong size: its length is ${given.length}, but must be ${size}.`, field);
    return given;
  }
  const f = compileFormula(given, { variables, field });
  const at = new Float64Array(variables.length);
  return vectorOf(size, (k) => {
    locate(k, at);
    const value = f(at);
    return Number.isFinite(value) ? value : refuse(code, `The formula of ${field} is not finite at entry ${k}.`, field);
  });
}

const stations = z.array(z.int().min(0)).min(1).optional();
export const stationFields = {
  massDamping: z.number().min(0).optional().meta({ label: 'Mass damping', help: 'α in C = αM + βK.', advanced: true }),
  stiffnessDamping: z
    .number()
    .min(0)
    .optional()
    .meta({ label: 'Stiffness damping', help: 'β in C = αM + βK.', advanced: true }),
  driven: stations.meta({ label: 'Driven stations', help: 'Where forces act, counted from 0.', advanced: true }),
  measured: stations.meta({
    label: 'Measured stations',
    help: 'Whose displacements are outputs, counted from 0.',
    advanced: true,
  }),
};
type Stations = Fields<typeof stationFields>;

export function validateStations(model: Stations, size: number): void {
  for (const name of ['driven', 'measured'] as const)
    if (model[name]?.some((k) => k >= size))
      refuseModel(name, `The ${name} stations must lie between 0 and ${size - 1}.`);
}

export function withStations(
  { massDamping = 0, stiffnessDamping = 0, driven, measured }: Stations,
  K: SparseMatrix,
  M: SparseMatrix,
): SecondOrderModel {
  const model: SecondOrderModel = { kind: 'second-order', K, M };
  if (massDamping || stiffnessDamping) model.C = sparseCombination([massDamping, M], [stiffnessDamping, K]);
  if (driven) model.B = assemble(K.rows, driven.length, (put) => driven.forEach((k, j) => put(k, j, 1)));
  if (measured) model.Cp = assemble(measured.length, K.rows, (put) => measured.forEach((k, i) => put(i, k, 1)));
  return model;
}
