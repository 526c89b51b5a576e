/** What correlation and updating ask of a structure. */
import { refuseModel, refuseOption } from '../../errors';
import { isSymmetric } from '../../linalg/operations';
import { stateName } from '../../models/labels';
import type { SecondOrderModel } from '../../models/second-order';

export function requireSymmetricStructure(model: SecondOrderModel): void {
  for (const name of ['M', 'K'] as const)
    if (!isSymmetric(model[name], 1e-10))
      refuseModel(name, `${name} is not symmetric, so it has no undamped modes to compare.`);
}

/** A coordinate by its name, or by its number from 1. */
export function findCoordinate(model: SecondOrderModel, text: string, option: string): number {
  const [name, n] = [text.trim(), model.M.rows];
  const named = model.coordinateNames?.indexOf(name) ?? -1;
  const place = named >= 0 ? named : Number(/^x?(\d+)$/.exec(name)?.[1]) - 1;
  if (place >= 0 && place < n) return place;
  refuseOption(
    option,
    `There is no coordinate "${name}". Give a name such as ${stateName(model, 0)}, or a number from 1 to ${n}.`,
  );
}
