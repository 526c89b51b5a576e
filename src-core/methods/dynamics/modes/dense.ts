import { refuse } from '../../../base/errors';
import { LIMITS } from '../../../base/limits';
import { empty, toDense } from '../../../linalg/sparse/matrix';
import type { DynamicModel } from '../dynamic-model';
import { complexModes } from './complex-modes';
import { stateSpaceModes, transferFunctionModes } from './first-order';
import { isUndampedSymmetric, type ModeSet } from './mode-set';
import { withMultiplePolesMerged } from './multiple-poles';
import { normalModes } from './normal-modes';

export function rowsOf(model: DynamicModel): number {
  if (model.kind === 'transfer-function') return 0;
  return (model.kind === 'state-space' ? model.A : model.K).rows;
}

/** Every mode, by the dense method that suits the model. */
export function denseModes(model: DynamicModel): ModeSet {
  if (rowsOf(model) > LIMITS.denseOrder) {
    refuse(
      'too-large',
      `The model is too large for all its modes: its order is ${rowsOf(model)}, and the dense method takes at most ` +
        `${LIMITS.denseOrder}. Give a count of lowest modes and leave the method on auto, or reduce it first.`,
      'options.count',
    );
  }
  if (model.kind === 'transfer-function') return transferFunctionModes(model);
  if (model.kind === 'state-space') return withMultiplePolesMerged(stateSpaceModes(model), model, model.dt);
  const M = toDense(model.M);
  const K = toDense(model.K);
  const normal = isUndampedSymmetric(model) && normalModes(K, M);
  return normal || withMultiplePolesMerged(complexModes({ M, K, C: toDense(model.C ?? empty(M.rows)) }), model);
}
