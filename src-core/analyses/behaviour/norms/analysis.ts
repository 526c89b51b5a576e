import type { Context } from '../../../base/context';
import { FIRST_ORDER_KINDS, type FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { gramiansOf, normsOf } from '../../../methods/dynamics/norms/norms';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { defineAnalysis, type Result } from '../../analysis';
import { checkNorms } from './checks';
import { presentNorms } from './present';
import { results, type NormFields } from './results';

function run(model: FirstOrderModel, _: object, { progress }: Context): Result<NormFields> {
  progress(0.1, 'Gramians');
  const gramians = gramiansOf(model);
  progress(0.6, 'Level sets');
  const fields = normsOf(gramians);
  const warning = 'The model is not stable, so its H∞ and H2 norms are infinite and it has no Hankel singular values.';
  return { fields, warnings: fields.stable ? [] : [warning] };
}

export const analysis = defineAnalysis({
  id: 'norms',
  title: 'Norms',
  purpose: 'The worst-case gain (H∞), the response to noise (H2) and the Hankel singular values.',
  question: 'behaviour',
  kinds: FIRST_ORDER_KINDS,
  keywords: ['norm', 'hinfnorm', 'getPeakGain', 'hsvd', 'sigma', 'H-infinity', 'H2', 'Gramian'],
  options: {},
  results,
  help: `- The **H∞ norm** is the largest gain over all frequencies and input directions. It is found by level sets, to eight digits, so no peak is missed however narrow. For an unstable model it is infinite, and the largest gain along the axis is given apart as the **peak gain** (L∞).
- The **H2 norm** is the RMS output under unit white noise, or the energy of the impulse response. Feedthrough makes it infinite in continuous time only.
- The **Hankel singular values** rank the states by their share in the response. A quick fall means that the model can be reduced well.`,
  references: [
    'N. Bruinsma and M. Steinbuch, "A fast algorithm to compute the H∞-norm of a transfer function matrix", 1990.',
    'S. Hammarling, "Numerical solution of the stable, non-negative definite Lyapunov equation", 1982.',
  ],
  run,
  check: (fields, { model }) => checkNorms(fields, gramiansOf(model)),
  present: ({ fields }, { model }) => presentNorms(fields, balancedForm(model)),
});
