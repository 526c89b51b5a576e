/** A sampled transfer function is worked on in sections, but published in its companion form. */
import { transpose } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/types';
import type { Model } from '../../models/model';
import { preciseForm } from '../dynamics/realization/precise-form';

/** The published states x and the working states ξ: x = `toGiven` ξ. */
export interface WorkingStates {
  toGiven: Matrix;
  fromGiven: Matrix;
}

/** Those of `preciseForm`; undefined where they are the published ones. */
export function workingStates(model: Model): WorkingStates | undefined {
  const { inSections, toStandard, fromStandard } = preciseForm(model);
  return inSections ? { toGiven: toStandard(), fromGiven: fromStandard() } : undefined;
}

/** The same for the transposed plant, on which a filter or an observer is designed. */
export function dualWorkingStates(model: Model): WorkingStates | undefined {
  const states = workingStates(model);
  return states && { toGiven: transpose(states.fromGiven), fromGiven: transpose(states.toGiven) };
}
