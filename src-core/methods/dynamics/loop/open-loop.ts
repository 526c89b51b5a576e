/** An open loop L with one input and one output, in the forms that margins and root loci need. */
import { refuse } from '../../../base/errors';
import { counted } from '../../../base/format';
import { keptWith, lazy } from '../../../base/lazy';
import { LIMITS, requireDenseOrder } from '../../../base/limits';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex } from '../../../linalg/types';
import { knownCoordinates } from '../../../models/convert';
import { requireSignals, type System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import type { DynamicModel } from '../dynamic-model';
import { boundedValues } from '../frequency/bounded';
import type { BoundedValue } from '../frequency/fraction';
import { createPlant, type Plant } from '../plant/rational-plant';
import { balancedForm } from '../realization/balanced-form';
import { factorChannel, type FittedForm } from '../roots/system-zeros';

export interface Loop {
  plant: Plant;
  dt?: number;
  /** L has more zeros than poles, and so has no states. */
  isImproper: boolean;
  /** Balanced: L itself, or 1/L if L is improper. */
  system: System;
  /** L at a point; null at a pole. */
  at(s: Complex): BoundedValue | null;
  factored(): FittedForm;
}

export const createLoop = keptWith((model: DynamicModel): Loop => {
  requireDenseOrder(2 * (knownCoordinates(model) ?? 0));
  const plant = createPlant(model, LIMITS.denseOrder);
  requireSignals(plant.outputs, plant.inputs);
  if (plant.inputs > 1 || plant.outputs > 1) {
    refuse(
      'unsupported-model',
      `This analysis needs a loop with a single input and a single output, but the model has ${counted(plant.inputs, 'input')} and ${counted(plant.outputs, 'output')}.`,
      'model',
    );
  }
  const fraction = model.kind === 'transfer-function' ? fractions(model)[0][0] : undefined;
  const isImproper = fraction !== undefined && fraction.num.length > fraction.den.length;
  const realizable: DynamicModel = isImproper
    ? { kind: 'transfer-function', num: fraction.den, den: fraction.num, dt: plant.dt }
    : model;
  function at(s: Complex): BoundedValue | null {
    const response = boundedValues(model, s);
    return response && { value: complexMatrix.entry(response.value, 0, 0), error: response.error.data[0] };
  }
  const factored = lazy(() => factorChannel(model));
  return { plant, dt: plant.dt, isImproper, system: balancedForm(realizable), at, factored };
});
