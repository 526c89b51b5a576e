import { matrixOf, zeros } from '../../../linalg/matrix';
import { indices } from '../../../linalg/vector';
import { stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { toModel, type System } from '../../../models/system';

/** The system as a model for a figure. One without outputs shows its first `maxStates` states instead. */
export function withVisibleOutputs(system: System, model: StateSpaceModel, maxStates: number): StateSpaceModel {
  if (system.C.rows > 0) return toModel(system, model);
  const count = Math.min(system.A.rows, maxStates);
  const C = matrixOf(count, system.A.rows, (i, j) => Number(i === j));
  const D = zeros(count, system.B.cols);
  const outputNames = indices(count).map((i) => stateName(model, i));
  return toModel({ ...system, C, D }, { inputNames: model.inputNames, outputNames });
}
