/**
 * Every mode of a model, by the dense method that suits it. Refuses a model that is too large for
 * that. O(n³).
 */
import { refuse } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import { LIMITS } from '../../../base/limits';
import { empty, toDense } from '../../../linalg/sparse/matrix';
import type { SecondOrderModel } from '../../../models/second-order';
import type { DynamicModel } from '../dynamic-model';
import { complexModes } from './complex-modes';
import { stateSpaceModes, transferFunctionModes } from './first-order';
import { isUndampedSymmetric, type ModeSet } from './mode-set';
import { withMultiplePolesMerged } from './multiple-poles';
import { normalModes } from './normal-modes';

/** The order of the model's own matrices, which decides whether it is large; 0 for a transfer function. */
export function matrixOrder(model: DynamicModel): number {
  if (model.kind === 'transfer-function') return 0;
  return model.kind === 'state-space' ? model.A.rows : model.K.rows;
}

function secondOrderModes(model: SecondOrderModel): ModeSet {
  const M = toDense(model.M);
  const K = toDense(model.K);
  const normal = isUndampedSymmetric(model) ? normalModes(K, M) : null;
  if (normal) return normal;
  const C = toDense(model.C ?? empty(M.rows));
  return withMultiplePolesMerged(complexModes({ M, C, K }), model);
}

/** Kept with the model, so another count of modes costs nothing. */
export const denseModes = keptWith((model: DynamicModel): ModeSet => {
  if (matrixOrder(model) > LIMITS.denseOrder) {
    refuse(
      'too-large',
      'The model is too large for all its modes: ' +
        `its order is ${matrixOrder(model)}, and the dense method takes at most ` +
        `${LIMITS.denseOrder}. Give a count of lowest modes and leave the method on auto, or reduce it first.`,
      'options.count',
    );
  }
  if (model.kind === 'transfer-function') return transferFunctionModes(model);
  if (model.kind === 'state-space') return withMultiplePolesMerged(stateSpaceModes(model), model, model.dt);
  return secondOrderModes(model);
});
