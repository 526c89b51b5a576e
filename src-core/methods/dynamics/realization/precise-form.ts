/** The working form of a model, with the digits that dividing by E or M would round away. */
import { keptWith } from '../../../base/lazy';
import { toDense } from '../../../linalg/sparse/matrix';
import { convertModel } from '../../../models/convert';
import type { Model } from '../../../models/model';
import { inverseOperator, signalMatrices } from '../../../models/system';
import * as precise from '../../../numerics/precise/matrix';
import { PRECISE_ORDER, type PreciseMatrix } from '../../../numerics/precise/matrix';
import { workingForm, type WorkingForm } from './sections';

export interface PreciseForm extends WorkingForm {
  /**
   * Those of `system`, in 32 digits if the model is small. A free structure's stiffness then stays
   * singular.
   */
  A: PreciseMatrix;
  B: PreciseMatrix;
  /** False if the states are those of `standardForm`. */
  inSections: boolean;
}

/** Kept with the model. */
export const preciseForm = keptWith((model: Model): PreciseForm => {
  const form = workingForm(model);
  const { A, B, dt } = form.system;
  const isFraction = model.kind === 'transfer-function';
  const plain = { ...form, A: precise.of(A), B: precise.of(B), inSections: isFraction && Boolean(dt) };
  if (isFraction || A.rows > PRECISE_ORDER) return plain;
  const states = convertModel(model, ['state-space']);
  if (!states.E) return plain;
  const E = toDense(states.E);
  const divide = inverseOperator(E)!;
  return {
    ...plain,
    A: precise.refineSolution(E, toDense(states.A), divide),
    B: precise.refineSolution(E, signalMatrices(states).B, divide),
  };
});
