/** The kinds of model that have inputs, outputs and poles, and what can be read from one without computing. */
import { maximum } from '../../linalg/vector';
import type { ModelOfKind } from '../../models/model';
import { fractions } from '../../models/transfer-function';

export const DYNAMIC_KINDS = ['state-space', 'transfer-function', 'second-order'] as const;
export type DynamicModel = ModelOfKind<(typeof DYNAMIC_KINDS)[number]>;

/** An analysis that takes only these kinds gets a second-order model as a state-space one. */
export const FIRST_ORDER_KINDS = ['state-space', 'transfer-function'] as const;
export type FirstOrderModel = ModelOfKind<(typeof FIRST_ORDER_KINDS)[number]>;

export interface ModelSizes {
  /** For a transfer function, the highest degree of any of its polynomials. */
  states: number;
  outputs: number;
  inputs: number;
}

export function sizesOf(model: DynamicModel): ModelSizes {
  if (model.kind === 'state-space') {
    return { states: model.A.rows, outputs: model.C?.rows ?? 0, inputs: model.B?.cols ?? 0 };
  }
  if (model.kind === 'second-order') {
    const sensors = model.Cp ?? model.Cv;
    return { states: 2 * model.M.rows, outputs: sensors?.rows ?? 0, inputs: model.B?.cols ?? 0 };
  }
  const entries = fractions(model);
  const degrees = entries.flat().map(({ num, den }) => Math.max(num.length, den.length) - 1);
  return { states: maximum(degrees), outputs: entries.length, inputs: entries[0].length };
}

/** Undefined in continuous time. */
export function sampleTimeOf(model: DynamicModel): number | undefined {
  return model.kind === 'second-order' ? undefined : model.dt;
}
