/**
 * Reduces a dense model: splits off the poles that do not decay, runs one method on the stable
 * rest, and measures the H∞ and H2 errors of the result to 0.1 %. Refuses an order that is above
 * the model's or below the number of poles that must stay. O(n³).
 */
import type { Context } from '../../base/context';
import { refuse, refuseOption } from '../../base/errors';
import { counted, formatNumber } from '../../base/format';
import { keptWith } from '../../base/lazy';
import { fromColumns, stack } from '../../linalg/matrix';
import { transposeTimes } from '../../linalg/product';
import { EPSILON, type Complex } from '../../linalg/types';
import { minimum } from '../../linalg/vector';
import type { StateSpaceModel } from '../../models/state-space';
import { requireSignals, toModel, type System } from '../../models/system';
import { requireStateLength } from '../../values/list-lengths';
import type { DynamicModel } from '../dynamics/dynamic-model';
import { parallel } from '../dynamics/interconnection/interconnect';
import { preciseForm } from '../dynamics/realization/precise-form';
import { instability } from '../dynamics/roots/poles';
import { balancedReduction, orderForError } from './balanced';
import { reductionErrors } from './errors';
import type { IterationSettings } from './fixed-point';
import { irka } from './irka';
import { l2Optimal, type StartFraction } from './l2-optimal';
import { modalReduction, namedPoles, slowestPoles } from './modal';
import { modalIteration, type Shifts } from './modal-iteration';
import type { MethodReport, Reduction } from './reduction';
import { splitUnstable, type StableSplit } from './stable-split';

export type ReductionMethod = 'balanced' | 'balanced-dc' | 'modal' | 'modal-iteration' | 'l2-optimal' | 'irka';

export interface ReductionSettings extends IterationSettings {
  method: ReductionMethod;
  /**
   * The states to keep, unstable ones included. Balancing may take `maxError` in its place, and
   * modal methods `keep`.
   */
  order?: number;
  maxError?: number;
  keep?: Complex[];
  /** For the modal methods: a state to carry over to the reduced model. */
  x0?: Float64Array;
  /** Whether `modal-iteration` shifts its sweeps. */
  accelerate: boolean;
  /** For `l2-optimal`. */
  start?: StartFraction;
}

export interface ReducedModel extends MethodReport {
  method: ReductionMethod;
  /** Its first states are the unstable part. */
  model: StateSpaceModel;
  order: number;
  unstableOrder: number;
  hinfError: number;
  /** Where the H∞ error is reached, in rad/s. */
  hinfFrequency: number;
  h2Error: number;
  x0?: Float64Array;
}

export interface ReductionOutcome {
  reduced: ReducedModel;
  /** Of the reduced model. */
  poles: Complex[];
  /** What an iteration should make fall, after each step. */
  changes?: number[];
  warnings: string[];
}

const CONTINUOUS_ONLY: readonly ReductionMethod[] = ['modal-iteration', 'l2-optimal', 'irka'];

/**
 * The model in dense standard form. It is one object for each model, so that what is kept with it
 * is found again.
 */
export const denseModel = keptWith((model: DynamicModel): StateSpaceModel => toModel(preciseForm(model).system, model));

function validate({ A, B, C, dt }: System, { method, order, x0 }: ReductionSettings): void {
  requireSignals(C.rows, B.cols);
  if (dt && CONTINUOUS_ONLY.includes(method)) {
    refuse(
      'unsupported-model',
      `The method ${method} works in continuous time only. Use balanced or modal for a sampled model.`,
      'options.method',
    );
  }
  if (order !== undefined && order > A.rows) {
    refuseOption('order', `The order ${order} exceeds the model's ${counted(A.rows, 'state')}.`);
  }
  requireStateLength('x0', x0, A.rows);
}

function requireRoomForUnstable(order: number | undefined, unstableOrder: number): void {
  if (order === undefined || order >= unstableOrder) return;
  refuseOption(
    'order',
    `The order ${order} is below the model's ${counted(unstableOrder, 'unstable or undamped pole')}, ` +
      'all of which must be kept. A structure without damping is reduced by its number of modes instead.',
  );
}

function shiftsFor({ keep, accelerate }: ReductionSettings): Shifts {
  if (keep) return 'exact';
  return accelerate ? 'mean' : 'none';
}

function reduceStablePart(split: StableSplit, settings: ReductionSettings, context: Context): Reduction {
  const { method, maxError, keep } = settings;
  const { stable, schur } = split;
  const wanted = (settings.order ?? 0) - split.unstablePoles.length;
  if (method === 'l2-optimal') return l2Optimal(split, wanted, settings, context);
  if (method === 'irka') return irka(split, wanted, settings, context);
  if (method === 'balanced' || method === 'balanced-dc') {
    const balancing = split.balancing();
    const order = maxError ? orderForError(balancing, maxError) : wanted;
    return balancedReduction(stable, balancing, order, method === 'balanced-dc');
  }
  const chosen = keep ? namedPoles(split, keep) : slowestPoles(schur.values, wanted, stable.dt);
  if (method === 'modal') return modalReduction(split, chosen);
  return modalIteration(split, chosen, shiftsFor(settings), context);
}

function unstableWarnings(count: number): string[] {
  if (count === 0) return [];
  return [
    `The model has ${counted(count, 'pole')} that ${count > 1 ? 'are' : 'is'} unstable or on the boundary. ` +
      'Those are kept exactly, and the errors concern the stable rest.',
  ];
}

function orderWarnings({ method, order: asked }: ReductionSettings, order: number): string[] {
  if (asked === undefined || asked === order) return [];
  const because = (reason: string): string[] => [
    `The reduced model has ${counted(order, 'state')} instead of ${asked}: ${reason}.`,
  ];
  if (method === 'l2-optimal') return because('a common denominator needs its states once for each input or output');
  if (order > asked) return because('a pair, or poles of equal modulus, are kept together');
  return because('the other states add nothing to the response');
}

/**
 * A pole next to the unit circle has few digits of its distance from it, in the full model and in
 * the reduced one.
 */
function samplingWarnings({ stable: { dt }, schur, gain, noise }: StableSplit, hinfError: number): string[] {
  if (!dt) return [];
  const gap = minimum(schur.values.map((pole) => -instability(pole, dt)));
  const rounding = (EPSILON / gap) * gain();
  if (rounding <= Math.max(noise(), 0.01 * hinfError)) return [];
  return [
    `A pole lies only ${formatNumber(gap, 2)} inside the unit circle, ` +
      `so rounding it moves the response by up to ${formatNumber(rounding, 2)}. ` +
      'The stated errors are uncertain by that much. Reduce the continuous model, or sample more slowly.',
  ];
}

function carriedState(split: StableSplit, { W }: Reduction, x0: Float64Array): Float64Array {
  const { unstable, stable } = split.statesOf(fromColumns([x0]));
  return stack(unstable, transposeTimes(W!, stable)).data;
}

export function reduceStateSpace(full: DynamicModel, settings: ReductionSettings, context: Context): ReductionOutcome {
  validate(preciseForm(full).system, settings);
  context.progress(0, 'Finding the poles');
  const split = splitUnstable(full);
  const unstableOrder = split.unstablePoles.length;
  requireRoomForUnstable(settings.order, unstableOrder);

  context.progress(0.2, 'Reducing');
  const reduction = reduceStablePart(split, settings, context);
  context.progress(0.6, 'Measuring the error');
  const { hinfError, h2Error, frequency, poles } = reductionErrors(split, reduction.system);
  const model = toModel(parallel(split.unstable, reduction.system), full);
  const order = model.A.rows;

  const warnings = [
    ...unstableWarnings(unstableOrder),
    ...orderWarnings(settings, order),
    ...(reduction.warnings ?? []),
    ...samplingWarnings(split, hinfError),
  ];
  if (hinfError === Infinity) warnings.push('The reduced model has become unstable. Choose another order.');
  return {
    reduced: {
      method: settings.method,
      model,
      order,
      unstableOrder,
      hinfError,
      hinfFrequency: frequency,
      h2Error,
      ...reduction.report,
      x0: settings.x0 && carriedState(split, reduction, settings.x0),
    },
    poles: [...split.unstablePoles, ...poles],
    changes: reduction.changes,
    warnings,
  };
}
