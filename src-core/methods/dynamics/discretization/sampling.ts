/** A request to sample a continuous model, tested and made ready. */
import { refuse, refuseOption } from '../../../base/errors';
import { formatFrequency, formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import type { FirstOrderModel } from '../dynamic-model';
import { balancedForm } from '../realization/balanced-form';
import { isNumericalPole, nyquistFrequency } from '../roots/poles';
import type { InputHold } from '../time/simulate';

export type SamplingMethod = 'zoh' | 'foh' | 'tustin' | 'matched';

export interface SamplingSettings {
  dt: number;
  method: SamplingMethod;
  /** For Tustin's method: the frequency at which both models agree exactly. */
  prewarp?: number;
}

export interface Sampling {
  model: FirstOrderModel;
  method: SamplingMethod;
  dt: number;
  /** The c of Tustin's s = c (z - 1)/(z + 1). */
  warp: number;
}

/** How the input runs between samples under zoh and foh. */
export const holdOf = (method: SamplingMethod): InputHold => (method === 'foh' ? 'linear' : 'zero');

function validatePrewarp({ dt, method, prewarp }: SamplingSettings): void {
  if (!prewarp) return;
  if (method !== 'tustin')
    refuseOption('prewarp', `A prewarp frequency goes with the method tustin, not with ${method}.`);
  const nyquist = nyquistFrequency(dt);
  if (prewarp >= nyquist) {
    refuseOption('prewarp', `The prewarp frequency must lie below the Nyquist frequency, ${formatFrequency(nyquist)}.`);
  }
}

/** Refuses a model that is sampled already, and settings that its method cannot meet. */
export function prepareSampling(model: FirstOrderModel, settings: SamplingSettings): Sampling {
  if (model.dt) {
    refuse('unsupported-model', `The model is already discrete, with the sample time ${model.dt} s.`, 'model.dt');
  }
  validatePrewarp(settings);
  const { dt, method, prewarp } = settings;
  const { A, D } = balancedForm(model);
  if (method === 'matched' && D.data.length !== 1) {
    refuseOption('method', 'The method matched needs a model with a single input and a single output.');
  }
  const warp = prewarp ? prewarp / Math.tan((prewarp * dt) / 2) : 2 / dt;
  if (method === 'tustin' && A.rows > 0 && isNumericalPole(A, complex.of(warp))) {
    refuseOption(
      'dt',
      `The model has a pole at s = ${formatNumber(warp)}, which Tustin's map sends to infinity. ` +
        'Choose another sample time.',
    );
  }
  return { model, method, dt, warp };
}
