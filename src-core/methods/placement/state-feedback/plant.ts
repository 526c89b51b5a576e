/**
 * The pair (A, B) whose poles are placed, in the states that a placement may work in. All is kept
 * with the model.
 */
import { keptWith, keptWithSettings } from '../../../base/lazy';
import { requireDenseOrder } from '../../../base/limits';
import { identity, scaleSides, transpose, zeros } from '../../../linalg/matrix';
import { transposed } from '../../../linalg/operations';
import type { Complex } from '../../../linalg/types';
import { reciprocals } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { balanceSystem, requireInputs, requireOutputs, signalMatrices, type System } from '../../../models/system';
import type { PreciseMatrix } from '../../../numerics/precise/matrix';
import { precisePoles } from '../../../numerics/precise/poles';
import { reachScales } from '../../../numerics/reach-scales';
import { preciseForm } from '../../dynamics/realization/precise-form';
import { dualWorkingStates, workingStates, type WorkingStates } from '../../synthesis/working-states';
import type { ControlPair } from '../open-loop';

/** The pair in other states than the published ones. */
export type TransformedPair = ControlPair & WorkingStates;

/** In the published states. For an observer, the dual of the model. */
export interface PlacementPlant extends System {
  /** The model itself, in state space. */
  model: StateSpaceModel;
  /** A and B with the digits that dividing by E or M would round away. */
  precise: { A: PreciseMatrix; B: PreciseMatrix };
  /**
   * Only for a sampled transfer function, whose companion form is ill-conditioned: its cascade of
   * sections.
   */
  sections?: TransformedPair;
}

/** (A', C') with E', whose state feedback is the transposed observer gain. */
function dualModel(model: StateSpaceModel): StateSpaceModel {
  const { A, E, dt } = model;
  const B = transpose(signalMatrices(model).C);
  return { kind: 'state-space', A: transposed(A), E: E && transposed(E), B, dt };
}

function sectionsOf(model: Model, observer: boolean): TransformedPair | undefined {
  const { A, B, C } = preciseForm(model).system;
  const states = observer ? dualWorkingStates(model) : workingStates(model);
  if (!states) return undefined;
  return observer ? { A: transpose(A), B: transpose(C), ...states } : { A, B, ...states };
}

/**
 * Refuses a model that is too large, has a singular E or M, or has no inputs (for an observer,
 * outputs).
 */
export const placementPlant = keptWithSettings((given: Model, observer: boolean): PlacementPlant => {
  const model = convertModel(given, ['state-space']);
  requireDenseOrder(model.A.rows);
  if (observer) requireOutputs(signalMatrices(model));
  else requireInputs(signalMatrices(model));
  const { system, A, B } = preciseForm(observer ? dualModel(model) : model);
  const sections = given.kind === 'transfer-function' ? sectionsOf(given, observer) : undefined;
  return { ...system, model, precise: { A, B }, sections };
});

export const preciseOpenLoopPoles = keptWith((plant: PlacementPlant): Complex[] =>
  precisePoles(plant.precise.A, Boolean(plant.dt)),
);

function rescaled({ A, B, toGiven, fromGiven }: TransformedPair, scales: Float64Array): TransformedPair {
  const inverses = reciprocals(scales);
  return {
    A: scaleSides(inverses, A, scales),
    B: scaleSides(inverses, B, null),
    toGiven: scaleSides(null, toGiven, scales),
    fromGiven: scaleSides(inverses, fromGiven, null),
  };
}

/**
 * The pair in states that do not depend on the units: those of `reachScales`, balanced and then as
 * they are.
 */
export const unitFreePairs = keptWith(({ A, B, dt, sections }: PlacementPlant): TransformedPair[] => {
  const n = A.rows;
  const start = sections ?? { A, B, toGiven: identity(n), fromGiven: identity(n) };
  const byReach = rescaled(start, reachScales(start.A, start.B, Boolean(dt)));
  const { scales } = balanceSystem({ A: byReach.A, B: byReach.B, C: zeros(0, n), D: zeros(0, B.cols) });
  return [rescaled(byReach, scales), byReach];
});
