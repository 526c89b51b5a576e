/**
 * A state-space, second-order or transfer-function model as a plant. Each part is computed when
 * first asked for.
 *
 * The dense forms and the roots depend on the model alone and are kept with it, so a plant is cheap
 * to make. The plant itself must not outlive a study: its direct evaluator may hold a sparse
 * factorisation's memory and pivot order.
 */
import { Refusal } from '../../../base/errors';
import { keptWith, keptWithSettings, lazy } from '../../../base/lazy';
import { LARGE_ORDER } from '../../../base/limits';
import type { ComplexTensor, Tensor } from '../../../linalg/types';
import type { Vector } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import type { System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import { sampleTimeOf, sizesOf, type DynamicModel } from '../dynamic-model';
import { hessenbergEvaluator, modalEvaluator, modalForm, type ModalForm } from '../frequency/condensed-forms';
import { pointsAt, type Evaluator } from '../frequency/evaluator';
import { hornerEvaluator } from '../frequency/fraction';
import { directEvaluator } from '../frequency/resolvent';
import { balancedForm, balancedPoles } from '../realization/balanced-form';
import { descriptorRoots, fractionRoots, systemRoots, type ChannelRoots } from './channel-roots';
import { phaseAlongGrid, phaseFromRoots } from './phase';
import type { Plant } from './plant';

/** Up to this condition of the eigenvectors, the modal form loses at most three digits. */
export const WELL_CONDITIONED = 1e3;

export interface RationalPlant extends Plant {
  model: DynamicModel;
  /** It has so many states that it stays sparse, and its roots are not sought. */
  isLarge: boolean;
  /** The balanced standard form; null with a singular E or M. */
  system(): System | null;
  /** The modal form of `system`. A singular E or M is refused. */
  modal(): ModalForm;
  /** Evaluates the Hessenberg form of `system`. A singular E or M is refused. */
  hessenberg(): Evaluator;
  /** Evaluates the model's own matrices or polynomials. */
  direct(): Evaluator;
}

export interface PlantSettings {
  /** A model with more states than this is large. */
  largeAbove?: number;
  /**
   * Whether the eigenvectors are worth their cost, as they are for a long grid. If so, `response`
   * uses the modal form where that is well conditioned, and the poles are taken from it. Otherwise
   * it uses the Hessenberg form.
   */
  diagonalize?: boolean;
}

const systemOf = keptWith((model: DynamicModel): System | null => {
  try {
    return balancedForm(model);
  } catch (error) {
    if (error instanceof Refusal && error.code === 'singular') return null;
    throw error;
  }
});

const modalFormOf = keptWith((model: DynamicModel) => modalForm(balancedForm(model)));

const hessenbergOf = keptWith((model: DynamicModel) => hessenbergEvaluator(balancedForm(model)));

const rootsOf = keptWithSettings((model: DynamicModel, diagonalize: boolean): ChannelRoots[] => {
  if (model.kind === 'transfer-function') return fractionRoots(fractions(model), model.dt);
  const system = systemOf(model);
  if (system) return systemRoots(system, diagonalize ? modalFormOf(model).poles : [...balancedPoles(model)]);
  const descriptor = convertModel(model, ['state-space']);
  return descriptorRoots({ ...descriptor, E: descriptor.E! });
});

export function rationalPlant(model: DynamicModel, settings: PlantSettings = {}): RationalPlant {
  const { largeAbove = LARGE_ORDER, diagonalize = true } = settings;
  const { states, outputs, inputs } = sizesOf(model);
  const dt = sampleTimeOf(model);
  const isLarge = states > largeAbove;

  const system = (): System | null => systemOf(model);
  const modal = (): ModalForm => modalFormOf(model);
  const hessenberg = (): Evaluator => hessenbergOf(model);
  const direct = lazy(() =>
    model.kind === 'transfer-function' ? hornerEvaluator(fractions(model)) : directEvaluator(model),
  );
  const quickest = lazy(() => {
    if (isLarge || model.kind === 'transfer-function' || !system()) return direct();
    return diagonalize && modal().condition < WELL_CONDITIONED ? modalEvaluator(modal()) : hessenberg();
  });

  const response = (frequencies: Vector): ComplexTensor => quickest()(pointsAt(frequencies, dt));
  const roots = (): ChannelRoots[] => (isLarge ? [] : rootsOf(model, diagonalize));
  const phase = (frequencies: Vector, values: ComplexTensor): Tensor =>
    isLarge ? phaseAlongGrid(frequencies, values) : phaseFromRoots({ dt, response, roots }, frequencies, values);

  return { outputs, inputs, dt, response, phase, roots, model, isLarge, system, modal, hessenberg, direct };
}
