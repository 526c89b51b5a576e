/** The balanced states in which a model is uncoupled, and a system's response to a constant input. */
import { keptWith, lazy } from '../../../base/lazy';
import { powerOfTwo } from '../../../linalg/balance';
import * as dense from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import { realSchur, type Schur } from '../../../linalg/schur';
import type { Matrix } from '../../../linalg/types';
import type { Model } from '../../../models/model';
import { scaleStates, standardForm, type System } from '../../../models/system';
import { propagator } from '../../../numerics/exponential';
import { gentleScales } from '../../../numerics/gentle-balance';
import { stateInSections } from '../../dynamics/realization/section-states';
import { workingForm } from '../../dynamics/realization/sections';

export interface UncouplingStates {
  /** In the model's own states, which for a transfer function are the companion form's. */
  standard: System;
  balanced: System;
  /** Of the balanced A. */
  schur(): Schur;
  /** Whether the balanced states are more than the model's own, scaled. */
  isChanged: boolean;
  /** Columns of balanced states, as the model's. */
  toModel(X: Matrix): Matrix;
  /** One state. */
  fromModel(x: Matrix): Matrix;
  /** Rows that act on balanced states, as rows that act on the model's. */
  rowsToModel(W: Matrix): Matrix;
}

/** Kept with the model, so other cuts start from the same Schur form. */
export const workingStatesOf = keptWith((model: Model): UncouplingStates => {
  const { system, toStandard, fromStandard } = workingForm(model);
  const isChanged = model.kind === 'transfer-function' && Boolean(model.dt);
  const T = isChanged ? toStandard() : undefined;
  const inverse = isChanged ? fromStandard() : undefined;
  const scales = gentleScales(dense.shift(system.A, system.dt ? -1 : 0));
  const inverses = scales.map((value) => 1 / value);
  const balanced = scaleStates(system, scales);
  return {
    standard: isChanged ? standardForm(model) : system,
    balanced,
    schur: lazy(() => realSchur(balanced.A)),
    isChanged,
    toModel(X) {
      const unscaled = dense.scaleSides(scales, X, null);
      return T ? multiply(T, unscaled) : unscaled;
    },
    fromModel: (x) => dense.scaleSides(inverses, isChanged ? stateInSections(system.A, x) : x, null),
    rowsToModel(W) {
      const unscaled = dense.scaleSides(null, W, inverses);
      return inverse ? multiply(unscaled, inverse) : unscaled;
    },
  };
});

/** The states from z₀ under the constant input u, a column a time. */
export function statesUnderConstantInput(
  { A, B }: Pick<System, 'A' | 'B'>,
  z0: Matrix,
  u: Matrix,
  times: Float64Array,
  sampled: boolean,
): Matrix {
  const drive = multiply(B, u);
  // A drive far larger than A would only add squarings, so its size goes into the constant state.
  const level = powerOfTwo(dense.oneNorm(drive) / dense.oneNorm(A));
  const bordered = dense.fromBlocks([
    [A, dense.scale(drive, 1 / level)],
    [null, dense.fromRows([[sampled ? 1 : 0]])],
  ]);
  const advance = propagator(bordered, sampled);
  const start = dense.stack(z0, dense.fromRows([[level]]));
  return dense.fromColumns(
    Array.from(times, (time) => advance(start, time).data.subarray(0, A.rows)),
    A.rows,
  );
}
