/** What is asked of an update: the parameters, their bounds and the frequencies to match. */
import { refuseModel, refuseOption } from '../../../base/errors';
import { diagonalOf } from '../../../linalg/operations';
import { MatrixFamily, sparseCholesky } from '../../../linalg/sparse/factor';
import type { RealMatrix, SparseMatrix } from '../../../linalg/types';
import { vectorOf } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import type { SecondOrderModel } from '../../../models/second-order';
import { clipToBounds, type Bounds } from '../../../numerics/optimize/levenberg-marquardt';
import { requireSymmetricStructure } from '../structure';
import { measurementsOf, type Measurements, type MeasurementSettings } from './measurements';
import { namedParameters } from './named-parameters';
import {
  matrixParameters,
  scaleOf,
  springParameters,
  wholeStiffnessParameter,
  type ListedSpring,
  type StiffnessParameter,
} from './parameters';

export interface UpdateSettings extends MeasurementSettings, Partial<Bounds> {
  /** These three give the parameters, in this order. With none, K is scaled as a whole. */
  named?: string[];
  stiffnesses?: RealMatrix[];
  springs?: ListedSpring[];
  start?: Float64Array;
}

export interface UpdateProblem extends Measurements, Bounds {
  model: SecondOrderModel;
  /** What each parameter stands for. */
  definitions: StiffnessParameter[];
  /** The matrices Kⱼ. */
  parts: SparseMatrix[];
  /** Of M, K and the Kⱼ, in this order. */
  family: MatrixFamily;
  /** Within the bounds. */
  start: Float64Array;
  /** The size of each parameter that changes its part of K by about 100 %. */
  scales: Float64Array;
}

function requireDefiniteMass({ M }: SecondOrderModel): void {
  const factors = sparseCholesky(M);
  if (!factors) refuseModel('M', 'M is not positive definite: every coordinate needs mass.');
  factors.release();
}

function defineParameters(given: Model, model: SecondOrderModel, settings: UpdateSettings): StiffnessParameter[] {
  const { named = [], stiffnesses = [], springs = [] } = settings;
  const listed = [
    ...namedParameters(given, named),
    ...matrixParameters(model, stiffnesses),
    ...springParameters(model, springs),
  ];
  return listed.length > 0 ? listed : [wholeStiffnessParameter(model)];
}

function boundsAndStart(settings: UpdateSettings, count: number): Bounds & { start: Float64Array } {
  function valuesOf(name: 'lower' | 'upper' | 'start', fallback: number): Float64Array {
    const values = settings[name] ?? vectorOf(count, () => fallback);
    if (values.length === count) return values;
    refuseOption(name, `${name} has ${values.length} entries, but there are ${count} parameters.`);
  }

  const lower = valuesOf('lower', -Infinity);
  const upper = valuesOf('upper', Infinity);
  const crossed = lower.findIndex((value, j) => !(value < upper[j]));
  if (crossed >= 0) refuseOption('lower', `The lower bound of parameter ${crossed + 1} is not below its upper bound.`);
  return { lower, upper, start: clipToBounds(valuesOf('start', 0), { lower, upper }) };
}

/**
 * @param given A second-order model, or one that converts to it and may have named parameters.
 * @returns What belongs to one request: its `family` holds WebAssembly memory, so it must not be
 * kept with the model.
 */
export function updateProblem(given: Model, settings: UpdateSettings): UpdateProblem {
  const model = convertModel(given, ['second-order']);
  requireSymmetricStructure(model);
  requireDefiniteMass(model);
  const definitions = defineParameters(given, model, settings);
  const parts = definitions.map(({ matrix }) => matrix);
  const diagonal = diagonalOf(model.K);
  return {
    model,
    definitions,
    parts,
    family: new MatrixFamily([model.M, model.K, ...parts]),
    ...boundsAndStart(settings, parts.length),
    ...measurementsOf(model, settings, parts.length),
    scales: Float64Array.from(definitions, (parameter) => scaleOf(parameter, diagonal)),
  };
}
