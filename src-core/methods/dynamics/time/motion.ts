/** Step, impulse and initial-state responses as free motions, in the states of `balancedForm`. */
import { fromBlocks, fromColumns, identity, scaleSides, sideBySide, stack, zeros } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import type { System } from '../../../models/system';
import type { FirstOrderModel } from '../dynamic-model';
import { balancedForm, balancedPoles } from '../realization/balanced-form';
import { stateInSections } from '../realization/section-states';
import { workingForm } from '../realization/sections';
import type { FreeMotion } from './trace';

export interface FreeExcitation {
  signal: 'step' | 'impulse' | 'initial';
  /** For the signal `initial`. A transfer function's is given in its controller form. */
  initialState?: Float64Array;
}

/** The step response as a free motion, with the inputs as further states that stay at 1. */
export function stepMotion({ A, B, C, D, dt }: System, poles: readonly Complex[]): FreeMotion {
  const m = B.cols;
  const F = fromBlocks([
    [A, B],
    [zeros(m, A.rows), dt ? identity(m) : zeros(m)],
  ]);
  return { F, H: sideBySide(C, D), X: stack(zeros(A.rows, m), identity(m)), poles, dt };
}

/** CA^(k-1)B after D in discrete time, where the inputs last one step; in continuous time D is left out. */
export function impulseMotion(system: System, poles: readonly Complex[]): FreeMotion {
  const { A, B, C, dt } = system;
  if (!dt) return { F: A, H: C, X: B, poles };
  return { ...stepMotion(system, poles), F: stack(sideBySide(A, B), zeros(B.cols, A.rows + B.cols)) };
}

/** A state of the model as it was given, in balanced states; zero if there is none. */
export function startingState(model: FirstOrderModel, initialState?: Float64Array): Matrix {
  const { A, scales } = balancedForm(model);
  if (!initialState) return zeros(A.rows, 1);
  const given = fromColumns([initialState], A.rows);
  const isInSections = model.kind === 'transfer-function' && model.dt;
  const state = isInSections ? stateInSections(workingForm(model).system.A, given) : given;
  const inverses = scales.map((scale) => 1 / scale);
  return scaleSides(inverses, state, null);
}

export function freeMotion(model: FirstOrderModel, { signal, initialState }: FreeExcitation): FreeMotion {
  const system = balancedForm(model);
  const poles = balancedPoles(model);
  if (signal === 'step') return stepMotion(system, poles);
  if (signal === 'impulse') return impulseMotion(system, poles);
  return { F: system.A, H: system.C, X: startingState(model, initialState), poles, dt: system.dt };
}
