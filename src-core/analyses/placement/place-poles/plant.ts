/** The pair (A, B) whose poles are placed, and the model that the gain makes of it. */
import { requireDenseOrder } from '../../../limits';
import { identity, sideBySide, subtract, transpose, zeros } from '../../../linalg/matrix';
import { transposed } from '../../../linalg/operations';
import { multiply } from '../../../linalg/product';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { inputName, outputName, stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import {
  requireInputs,
  requireOutputs,
  signalMatrices,
  standardForm,
  toModel,
  type System,
} from '../../../models/system';
import type { DerivedModel } from '../../analysis';
import { closeLoop } from '../closed-loop';

/** For an observer, the dual of the model. */
export function plantOf(model: StateSpaceModel, observer: boolean): System {
  requireDenseOrder(model.A.rows);
  const signals = signalMatrices(model);
  (observer ? requireOutputs : requireInputs)(signals);
  if (!observer) return standardForm(model);
  const { A, E, dt } = model;
  return standardForm({ kind: 'state-space', A: transposed(A), E: E && transposed(E), B: transpose(signals.C), dt });
}

/** The plant under u = v - Kx, from v to y. */
export function closedSystem({ A, B, C, D, dt }: System, K: Matrix): System {
  return { A: closeLoop(A, B, K), B, C: closeLoop(C, D, K), D, dt };
}

export function closedLoopModel(model: StateSpaceModel, plant: System, K: Matrix): DerivedModel {
  const { coordinateNames, coordinateUnits } = model;
  return {
    name: 'Closed loop',
    model: { ...toModel(closedSystem(plant, K), model), coordinateNames, coordinateUnits },
  };
}

/** E x' = Ax + Bu + L(y - Cx - Du), from u and y to the estimated states. */
export function observerModel(model: StateSpaceModel, L: Matrix): DerivedModel {
  const { B, C, D } = signalMatrices(model);
  const { E, dt, coordinateNames, coordinateUnits } = model;
  const n = L.rows;
  return {
    name: 'Observer',
    model: {
      kind: 'state-space',
      A: closeLoop(toDense(model.A), L, C),
      B: sideBySide(subtract(B, multiply(L, D)), L),
      C: identity(n),
      D: zeros(n, B.cols + C.rows),
      E,
      dt,
      inputNames: [
        ...indices(B.cols).map((j) => inputName(model, j)),
        ...indices(C.rows).map((i) => outputName(model, i)),
      ],
      outputNames: indices(n).map((k) => stateName(model, k)),
      outputUnits: coordinateUnits,
      coordinateNames,
      coordinateUnits,
    },
  };
}
