/** What correlation and updating ask of a structure: its symmetry, its coordinates and its undamped modes. */
import { refuseModel, refuseOption } from '../../base/errors';
import { keptWith } from '../../base/lazy';
import { select } from '../../linalg/matrix';
import { isSymmetric } from '../../linalg/operations';
import { MatrixFamily } from '../../linalg/sparse/factor';
import { lowestModesOfPencil } from '../../linalg/sparse/lowest-modes';
import type { Matrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { stateName } from '../../models/labels';
import type { SecondOrderModel } from '../../models/second-order';
import { RIGID_ROUNDINGS } from '../dynamics/modes/rigid-body';

/** A free body has six rigid modes, which a test does not list. */
export const RIGID_MODES = 6;

export function requireSymmetricStructure(model: SecondOrderModel): void {
  for (const name of ['M', 'K'] as const)
    if (!isSymmetric(model[name], 1e-10))
      refuseModel(name, `${name} is not symmetric, so it has no undamped modes to compare.`);
}

/** A coordinate by its name, or by its number from 1. */
export function findCoordinate(model: SecondOrderModel, text: string, option: string): number {
  const name = text.trim();
  const n = model.M.rows;
  const named = model.coordinateNames?.indexOf(name) ?? -1;
  const place = named >= 0 ? named : Number(/^x?(\d+)$/.exec(name)?.[1]) - 1;
  if (place >= 0 && place < n) return place;
  refuseOption(
    option,
    `There is no coordinate "${name}". Give a name such as ${stateName(model, 0)}, or a number from 1 to ${n}.`,
  );
}

/** The terms K and M. Those who factor them share one ordering. */
export const familyOfStructure = keptWith(({ K, M }: SecondOrderModel) => new MatrixFamily([K, M]));

/** Rigid-body modes have the frequency 0. */
export function undampedModes(model: SecondOrderModel, count: number): { frequencies: Float64Array; vectors: Matrix } {
  const pencil = { family: familyOfStructure(model), stiffness: [1, 0], mass: [0, 1] };
  const { values, vectors, roundings } = lowestModesOfPencil(pencil, count);
  if (values[0] < -1e3 * roundings[0] && values[0] < -1e-8 * Math.abs(values.at(-1)!))
    refuseModel('K', 'K has a negative eigenvalue: the structure is statically unstable.');
  return {
    frequencies: values.map((value, k) => (value > RIGID_ROUNDINGS * roundings[k] ? Math.sqrt(value) : 0)),
    vectors,
  };
}

/** The lowest `count` modes that are not rigid, and their places among all. */
export function flexibleModes(
  model: SecondOrderModel,
  count: number,
): { places: number[]; frequencies: Float64Array; vectors: Matrix } {
  const { frequencies, vectors } = undampedModes(model, count + RIGID_MODES);
  const places = indices(frequencies.length)
    .filter((j) => frequencies[j] > 0)
    .slice(0, count);
  if (places.length === 0) refuseModel('K', 'The model has only rigid-body modes.');
  return {
    places,
    frequencies: Float64Array.from(places, (j) => frequencies[j]),
    vectors: select(vectors, null, places),
  };
}
