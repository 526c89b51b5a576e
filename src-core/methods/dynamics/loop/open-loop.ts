/** An open loop L with one input and one output, in the forms that margins and root loci need. */
import { refuse } from '../../../base/errors';
import { counted } from '../../../base/format';
import { LIMITS, requireDenseOrder } from '../../../base/limits';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex } from '../../../linalg/types';
import { knownCoordinates } from '../../../models/convert';
import { requireSignals, type System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import type { DynamicModel } from '../dynamic-model';
import { boundedValues, ROUNDING_ALLOWANCE } from '../frequency/bounded';
import { pointsAt } from '../frequency/evaluator';
import type { BoundedValue } from '../frequency/fraction';
import type { Plant } from '../plant/plant';
import { rationalPlant, type RationalPlant } from '../plant/rational-plant';
import { balancedForm } from '../realization/balanced-form';
import { pointAt } from '../roots/poles';
import { factorChannel, type FittedForm } from '../roots/system-zeros';

/**
 * A plant with one channel that can also say how accurate a value is. The search for crossovers
 * needs no more.
 */
export interface LoopPlant extends Plant {
  /** L at a frequency, with a bound on its error; null at a pole. It may be slower than `response`. */
  boundedResponse(frequency: number): BoundedValue | null;
}

/** A rational loop. Like the plant that it holds, it must not outlive a study. */
export interface OpenLoop extends LoopPlant {
  model: DynamicModel;
  /** L has more zeros than poles, and so has no states. */
  isImproper: boolean;
  /** Balanced: L itself, or 1/L if L is improper. */
  system: System;
  /** L at any point, with a bound on its error; null at a pole. */
  at(s: Complex): BoundedValue | null;
  /** The gain, zeros and poles of L. */
  factored(): FittedForm;
}

/**
 * Up to this order an LU a frequency is affordable. It keeps the digits of a tiny L, which the
 * Hessenberg form loses.
 */
const MAX_SOLVED_DIRECTLY = 40;

function requireOneChannel({ inputs, outputs }: Plant): void {
  requireSignals(outputs, inputs);
  if (inputs === 1 && outputs === 1) return;
  refuse(
    'unsupported-model',
    'This analysis needs a loop with a single input and a single output, ' +
      `but the model has ${counted(inputs, 'input')} and ${counted(outputs, 'output')}.`,
    'model',
  );
}

/** 1/L, if L is an improper transfer function. */
function inverseIfImproper(model: DynamicModel): DynamicModel | undefined {
  if (model.kind !== 'transfer-function') return undefined;
  const [[{ num, den }]] = fractions(model);
  return num.length > den.length ? { kind: 'transfer-function', num: den, den: num, dt: model.dt } : undefined;
}

/** The rational plant under a loop. It is never large, since a loop's roots are always needed. */
export function plantOfLoop(model: DynamicModel): RationalPlant {
  return rationalPlant(model, { largeAbove: LIMITS.denseOrder, diagonalize: false });
}

/** Cheap to call again: the states and the roots are kept with the model. */
export function openLoop(model: DynamicModel): OpenLoop {
  requireDenseOrder(2 * (knownCoordinates(model) ?? 0));
  const plant = plantOfLoop(model);
  requireOneChannel(plant);
  const { dt } = plant;
  const inverse = inverseIfImproper(model);
  const system = balancedForm(inverse ?? model);
  const isSolvedDirectly = model.kind === 'transfer-function' || system.A.rows <= MAX_SOLVED_DIRECTLY;
  const evaluator = isSolvedDirectly ? plant.direct : plant.hessenberg;

  function at(s: Complex): BoundedValue | null {
    const response = boundedValues(model, s);
    return response && { value: complexMatrix.entry(response.value, 0, 0), error: response.error.data[0] };
  }

  return {
    outputs: 1,
    inputs: 1,
    dt,
    response: (frequencies) => evaluator()(pointsAt(frequencies, dt)),
    phase: plant.phase,
    // These roots are resolved, so an integrator among them is exact.
    roots: () => [{ ...factorChannel(model), originRadius: 0 }],
    boundedResponse: (frequency) => at(pointAt(frequency, dt)),
    model,
    isImproper: inverse !== undefined,
    system,
    at,
    factored: () => factorChannel(model),
  };
}

/** The relative distance of L at a frequency from `wanted`, beyond the error of L. */
export function distanceOfLoop(loop: LoopPlant, frequency: number, wanted: Complex): number {
  const L = frequency >= 0 ? loop.boundedResponse(frequency) : null;
  if (!L) return Infinity;
  return Math.max(0, complex.distance(L.value, wanted) - ROUNDING_ALLOWANCE * L.error) / complex.abs(wanted);
}
