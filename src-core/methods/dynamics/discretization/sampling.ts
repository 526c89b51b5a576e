/** A request to sample a model, validated and made ready. */
import { refuse, refuseOption } from '../../../base/errors';
import { formatFrequency, formatNumber } from '../../../base/format';
import { keptWith, lazy } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import type { Complex } from '../../../linalg/types';
import type { System } from '../../../models/system';
import type { FirstOrderModel } from '../dynamic-model';
import { balancedForm } from '../realization/balanced-form';
import { isNumericalPole } from '../roots/poles';
import { factorChannel, type FittedForm } from '../roots/system-zeros';

export type Method = 'zoh' | 'foh' | 'tustin' | 'matched';

export interface Job {
  model: FirstOrderModel;
  system: System & { scales: Float64Array };
  poles: Complex[];
  /** Of a model with one channel. */
  factored(): FittedForm;
  method: Method;
  dt: number;
  /** The c of Tustin's s = c (z - 1)/(z + 1). */
  warp: number;
}

interface Settings {
  dt: number;
  method: Method | 'auto';
  prewarp?: number;
}

export const jobOf = keptWith(({ dt, method: asked, prewarp }: Settings, model: FirstOrderModel): Job => {
  if (model.dt)
    refuse('unsupported-model', `The model is already discrete, with the sample time ${model.dt} s.`, 'model.dt');
  const method = asked === 'auto' ? 'zoh' : asked;
  const nyquist = Math.PI / dt;
  if (prewarp && method !== 'tustin')
    refuseOption('prewarp', `A prewarp frequency goes with the method tustin, not with ${method}.`);
  if (prewarp && prewarp >= nyquist)
    refuseOption('prewarp', `The prewarp frequency must lie below the Nyquist frequency, ${formatFrequency(nyquist)}.`);
  const system = balancedForm(model);
  if (method === 'matched' && system.D.data.length !== 1)
    refuseOption('method', 'The method matched needs a model with a single input and a single output.');
  const warp = prewarp ? prewarp / Math.tan((prewarp * dt) / 2) : 2 / dt;
  if (method === 'tustin' && system.A.rows > 0 && isNumericalPole(system.A, complex.of(warp))) {
    refuseOption(
      'dt',
      `The model has a pole at s = ${formatNumber(warp)}, which Tustin's map sends to infinity. Choose another sample time.`,
    );
  }
  return { model, system, poles: eigenvalues(system.A), factored: lazy(() => factorChannel(model)), method, dt, warp };
});
