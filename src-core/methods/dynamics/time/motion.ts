/** What a study of the time response sets in motion, in the states of `balancedForm`. */
import type { Options } from '../../../analyses/behaviour/time-response/options';
import { fromColumns, scaleSides, zeros } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import type { FirstOrderModel } from '../dynamic-model';
import { balancedForm } from '../realization/balanced-form';
import { stateInSections } from '../realization/section-states';
import { workingForm } from '../realization/sections';
import { impulseMotion, stepMotion } from './curve';
import type { FreeMotion } from './trace';

/** A transfer function's `initialState` is given in its controller form. */
export function startingState(model: FirstOrderModel, { initialState }: Options): Matrix {
  const { A, scales } = balancedForm(model);
  if (!initialState) return zeros(A.rows, 1);
  const given = fromColumns([initialState], A.rows);
  const state =
    model.kind === 'transfer-function' && model.dt ? stateInSections(workingForm(model).system.A, given) : given;
  const inverses = scales.map((scale) => 1 / scale);
  return scaleSides(inverses, state, null);
}

/** For every signal but `input`. */
export function freeMotion(model: FirstOrderModel, options: Options, poles: readonly Complex[]): FreeMotion {
  const system = balancedForm(model);
  if (options.signal === 'step') return stepMotion(system, poles);
  if (options.signal === 'impulse') return impulseMotion(system, poles);
  return { F: system.A, H: system.C, X: startingState(model, options), poles, dt: system.dt };
}
