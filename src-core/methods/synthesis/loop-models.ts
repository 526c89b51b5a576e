/** A plant before a design, and the models that a state feedback or an observer gain makes of it. */
import { keptWith } from '../../base/lazy';
import { identity, sideBySide, zeros } from '../../linalg/matrix';
import { toDense } from '../../linalg/sparse/matrix';
import type { Complex, Matrix } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { inputName, outputName, stateName } from '../../models/labels';
import type { Model } from '../../models/model';
import type { StateSpaceModel } from '../../models/state-space';
import { inverseOperator, signalMatrices, type System } from '../../models/system';
import { precisePoles } from '../../numerics/precise/poles';
import { preciseForm } from '../dynamics/realization/precise-form';
import { closeLoop } from '../placement/closed-loop';

/** The open loop's poles, by `precisePoles`. They are kept with the model, for one design after another. */
export const preciseModelPoles = keptWith((model: Model): Complex[] => {
  const { A, system } = preciseForm(model);
  return precisePoles(A, Boolean(system.dt));
});

/** The plant under u = v - Kx, from v to y. */
export function closedSystem({ A, B, C, D, dt }: System, K: Matrix): System {
  return { A: closeLoop(A, B, K), B, C: closeLoop(C, D, K), D, dt };
}

/** x' = Ax + Bu + L(y - Cx - Du), from u and y to the estimated states. */
export function observerSystem({ A, B, C, D, dt }: System, L: Matrix): System {
  const n = A.rows;
  const inputs = sideBySide(closeLoop(B, L, D), L);
  return { A: closeLoop(A, L, C), B: inputs, C: identity(n), D: zeros(n, inputs.cols), dt };
}

/** The names of the signals of `observerSystem`. */
export function observerLabels(model: StateSpaceModel): { inputNames: string[]; outputNames: string[] } {
  const { rows: outputs, cols: inputs } = signalMatrices(model).D;
  return {
    inputNames: [
      ...indices(inputs).map((j) => inputName(model, j)),
      ...indices(outputs).map((i) => outputName(model, i)),
    ],
    outputNames: indices(model.A.rows).map((k) => stateName(model, k)),
  };
}

/** The observer of a model that may have an E, for the `gain` that enters E x'. */
export function descriptorObserver(model: StateSpaceModel, gain: Matrix): StateSpaceModel {
  const { E, dt, coordinateNames, coordinateUnits } = model;
  const { A, B, C, D } = observerSystem({ ...signalMatrices(model), A: toDense(model.A) }, gain);
  return {
    kind: 'state-space',
    A,
    B,
    C,
    D,
    E,
    dt,
    ...observerLabels(model),
    outputUnits: coordinateUnits,
    coordinateNames,
    coordinateUnits,
  };
}

/** The observer gain as it enters x', from the one that enters E x'. E must be regular. */
export function explicitGain({ E }: StateSpaceModel, gain: Matrix): Matrix {
  return E ? inverseOperator(toDense(E))!(gain) : gain;
}
