/** A dynamic model made ready for work in the frequency domain. Each part is computed when first asked for. */
import { lazy } from '../../../base/lazy';
import { LARGE_ORDER } from '../../../base/limits';
import { eigenvalues } from '../../../linalg/eigen';
import type { Complex, ComplexTensor, Tensor } from '../../../linalg/types';
import type { Vector } from '../../../linalg/vector';
import { convertModel } from '../../../models/convert';
import { balanceSystem, regularForm, type System } from '../../../models/system';
import { fractions } from '../../../models/transfer-function';
import type { DynamicModel } from '../dynamic-model';
import {
  hessenbergEvaluator,
  hornerEvaluator,
  modalEvaluator,
  modalForm,
  pointsAt,
  type Evaluator,
  type ModalForm,
} from '../frequency/evaluator';
import { directEvaluator } from '../frequency/resolvent';
import { balancedForm } from '../realization/balanced-form';
import { descriptorRoots, fractionRoots, systemRoots, type Roots } from './channel-roots';
import { gridPhase, modelPhase, probeFrequencies } from './phase';

/** Up to this condition of the eigenvectors, the modal form loses at most three digits. */
export const WELL_CONDITIONED = 1e3;

export interface Plant {
  model: DynamicModel;
  dt?: number;
  outputs: number;
  inputs: number;
  /** So many states that its roots are not sought. */
  large: boolean;
  /** The balanced standard form; null with a singular E or M. */
  system(): System | null;
  /** Of `system`, which must exist. */
  modal(): ModalForm;
  /** Empty for a large model. */
  roots(): Roots[];
  direct(): Evaluator;
  hessenberg(): Evaluator;
  /** The quickest way that is safe. */
  quickest(): Evaluator;
  phase(frequencies: Vector, response: ComplexTensor): Tensor;
}

function sizesOf(model: DynamicModel): [states: number, outputs: number, inputs: number] {
  if (model.kind === 'state-space') return [model.A.rows, model.C?.rows ?? 0, model.B?.cols ?? 0];
  if (model.kind === 'second-order') return [2 * model.M.rows, (model.Cp ?? model.Cv)?.rows ?? 0, model.B?.cols ?? 0];
  const entries = fractions(model);
  return [
    entries.flat().reduce((most, { num, den }) => Math.max(most, num.length - 1, den.length - 1), 0),
    entries.length,
    entries[0].length,
  ];
}

export function createPlant(model: DynamicModel, largeAbove: number = LARGE_ORDER): Plant {
  const [states, outputs, inputs] = sizesOf(model);
  const dt = model.kind === 'second-order' ? undefined : model.dt;
  const large = states > largeAbove;
  const system = lazy(() => {
    if (model.kind === 'transfer-function') return balancedForm(model);
    const form = regularForm(model);
    return form && balanceSystem(form);
  });
  let knownPoles: Complex[] | undefined;
  const modal = lazy(() => {
    const form = modalForm(system()!);
    knownPoles = form.poles;
    return form;
  });
  const direct = lazy(() =>
    model.kind === 'transfer-function' ? hornerEvaluator(fractions(model)) : directEvaluator(model),
  );
  const hessenberg = lazy(() => hessenbergEvaluator(system()!));
  const quickest = lazy(() => {
    if (large || model.kind === 'transfer-function' || !system()) return direct();
    return modal().condition < WELL_CONDITIONED ? modalEvaluator(modal()) : hessenberg();
  });
  const roots = lazy((): Roots[] => {
    if (large) return [];
    if (model.kind === 'transfer-function') return fractionRoots(fractions(model), dt);
    const regular = system();
    if (regular) return systemRoots(regular, knownPoles ?? eigenvalues(regular.A));
    const descriptor = convertModel(model, ['state-space']);
    return descriptorRoots({ ...descriptor, E: descriptor.E! });
  });
  function phase(frequencies: Vector, response: ComplexTensor): Tensor {
    if (large) return gridPhase(frequencies, response);
    const evaluate =
      model.kind === 'transfer-function' || !system() ? direct() : knownPoles ? quickest() : hessenberg();
    return modelPhase(frequencies, response, roots(), evaluate(pointsAt(probeFrequencies(roots(), dt), dt)), dt);
  }
  return { model, dt, outputs, inputs, large, system, modal, roots, direct, hessenberg, quickest, phase };
}
