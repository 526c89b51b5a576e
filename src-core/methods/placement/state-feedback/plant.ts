/** The pair (A, B) whose poles are placed, and the model that the gain makes of it. */
import type { DerivedModel } from '../../../analyses/analysis';
import { keptWith } from '../../../base/lazy';
import { requireDenseOrder } from '../../../base/limits';
import { identity, sideBySide, subtract, transpose, zeros } from '../../../linalg/matrix';
import { transposed } from '../../../linalg/operations';
import { multiply } from '../../../linalg/product';
import { toDense } from '../../../linalg/sparse/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { inputName, outputName, stateName } from '../../../models/labels';
import type { ModelOfKind } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import {
  inverseOperator,
  requireInputs,
  requireOutputs,
  signalMatrices,
  toModel,
  type System,
} from '../../../models/system';
import type { PreciseMatrix } from '../../../numerics/precise/matrix';
import { preciseForm } from '../../dynamics/realization/precise-form';
import { closeLoop } from '../closed-loop';

export type PlantModel = ModelOfKind<'state-space' | 'transfer-function'>;

/** The pair (A, B) in other states ξ, where the published ones are x = `toGiven` ξ. */
export interface OtherStates {
  A: Matrix;
  B: Matrix;
  toGiven: Matrix;
  fromGiven: Matrix;
}

/** In the published states. For an observer, the dual of the model. */
export interface Plant extends System {
  /** The model itself, in state space. */
  model: StateSpaceModel;
  precise: { A: PreciseMatrix; B: PreciseMatrix };
  /** Of a sampled transfer function, whose companion form is ill-conditioned. */
  sections?: OtherStates;
}

function dualPair(model: StateSpaceModel): StateSpaceModel {
  const { A, E, dt } = model;
  return { kind: 'state-space', A: transposed(A), E: E && transposed(E), B: transpose(signalMatrices(model).C), dt };
}

function sectionsOf(model: PlantModel, observer: boolean): OtherStates {
  const { system, toStandard, fromStandard } = preciseForm(model);
  if (!observer) return { A: system.A, B: system.B, toGiven: toStandard(), fromGiven: fromStandard() };
  return {
    A: transpose(system.A),
    B: transpose(system.C),
    toGiven: transpose(fromStandard()),
    fromGiven: transpose(toStandard()),
  };
}

export function plantOf(given: PlantModel, observer: boolean): Plant {
  const model = convertModel(given, ['state-space']);
  requireDenseOrder(model.A.rows);
  (observer ? requireOutputs : requireInputs)(signalMatrices(model));
  const { system, A, B } = preciseForm(observer ? dualPair(model) : model);
  const inSections = given.kind === 'transfer-function' && given.dt;
  return { ...system, model, precise: { A, B }, sections: inSections ? sectionsOf(given, observer) : undefined };
}

/** The plant of a request, which the run, its checks and its figures share. */
export const plantFor = keptWith((options: { observer: boolean }, model: PlantModel) =>
  plantOf(model, options.observer),
);

/** The observer gain as it enters x', from the one that enters E x'. */
export function explicitGain({ E }: StateSpaceModel, gain: Matrix): Matrix {
  return E ? inverseOperator(toDense(E))!(gain) : gain;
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
