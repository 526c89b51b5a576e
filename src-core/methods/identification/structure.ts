/**
 * What correlation and updating ask of a structure: its symmetry, its coordinates and its undamped
 * modes.
 */
import { refuseModel, refuseOption } from '../../base/errors';
import { keptWithSettings } from '../../base/lazy';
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
/** The asymmetry that the rounding of an assembly may leave, as a share of the matrix. */
export const SYMMETRY_TOLERANCE = 1e-10;
/** A negative ω² shows instability only if it is so many times its rounding error. */
const UNSTABLE_ROUNDINGS = 1e3;
/** It must also be this share of the highest ω² found. */
const UNSTABLE_SHARE = 1e-8;

export function requireSymmetricStructure(model: SecondOrderModel): void {
  for (const name of ['M', 'K'] as const) {
    if (isSymmetric(model[name], SYMMETRY_TOLERANCE)) continue;
    refuseModel(name, `${name} is not symmetric, so it has no undamped modes to compare.`);
  }
}

/**
 * A coordinate by its name, or by its number from 1, as in "3" or "x3". A refusal blames `option`.
 */
export function findCoordinate(model: SecondOrderModel, text: string, option: string): number {
  const name = text.trim();
  const named = model.coordinateNames?.indexOf(name) ?? -1;
  if (named >= 0) return named;
  const n = model.M.rows;
  const number = Number(/^x?(\d+)$/.exec(name)?.[1]);
  if (number >= 1 && number <= n) return number - 1;
  refuseOption(
    option,
    `There is no coordinate "${name}". Give a name such as ${stateName(model, 0)}, or a number from 1 to ${n}.`,
  );
}

export interface UndampedModes {
  /** Rising. Rigid-body modes have the frequency 0. */
  frequencies: Float64Array;
  /** At unit modal mass. */
  shapes: Matrix;
}

/**
 * The lowest `count` modes, or all that there are. They are kept with the model. An unstable
 * structure is refused.
 */
export const undampedModes = keptWithSettings(({ K, M }: SecondOrderModel, count: number): UndampedModes => {
  const pencil = { family: new MatrixFamily([K, M]), stiffness: [1, 0], mass: [0, 1] };
  const { values, vectors, roundings } = lowestModesOfPencil(pencil, count);
  const margin = Math.max(UNSTABLE_ROUNDINGS * roundings[0], UNSTABLE_SHARE * Math.abs(values.at(-1)!));
  if (values[0] < -margin) refuseModel('K', 'K has a negative eigenvalue: the structure is statically unstable.');
  const frequencies = values.map((value, k) => (value > RIGID_ROUNDINGS * roundings[k] ? Math.sqrt(value) : 0));
  return { frequencies, shapes: vectors };
});

/** The lowest `count` modes that are not rigid, and their places among all. */
export function flexibleModes(model: SecondOrderModel, count: number): UndampedModes & { places: number[] } {
  const { frequencies, shapes } = undampedModes(model, count + RIGID_MODES);
  const flexible = indices(frequencies.length).filter((j) => frequencies[j] > 0);
  const places = flexible.slice(0, count);
  if (places.length === 0) refuseModel('K', 'The model has only rigid-body modes.');
  return {
    places,
    frequencies: Float64Array.from(places, (j) => frequencies[j]),
    shapes: select(shapes, null, places),
  };
}
