import { formatFrequency, formatNumber } from '../../../base/format';
import type { View } from '../../../figures/view';
import { groundworkOf, normsOf } from '../../../methods/dynamics/norms/norms';
import { toModel, type System } from '../../../models/system';
import { defineAnalysis, type Result } from '../../analysis';
import { bodeCurves } from '../../shared/bode';
import { hankelChart } from '../../shared/hankel-chart';
import { singularValueFigure } from '../../shared/singular-values';
import { checkNorms } from './checks';
import { results, type NormFields } from './results';

function present(fields: NormFields, system: System): View {
  const { stable, peakGain: gain, peakFrequency, hInfinity, h2, hankelSingularValues } = fields;
  const [curve] = bodeCurves([{ name: 'Gain', model: toModel(system) }]);
  const onCurve =
    peakFrequency >= curve.frequencies[0] && peakFrequency <= curve.frequencies[curve.frequencies.length - 1];
  const marks =
    gain > 0 && gain < Infinity
      ? [{ label: `Peak ${formatNumber(gain)}`, x: onCurve ? peakFrequency : undefined, y: 20 * Math.log10(gain) }]
      : [];
  const peak = `${formatNumber(gain)}, at ${formatFrequency(peakFrequency)}`;
  return {
    summary: stable
      ? `The H∞ norm is ${peak}, and the H2 norm is ${formatNumber(h2)}.`
      : `The model is not stable, so its norms are infinite; its largest gain along the frequency axis (L∞) is ${peak}.`,
    values: [
      { label: 'H∞ norm', value: hInfinity },
      { label: 'H2 norm', value: h2 },
      { label: 'Peak gain (L∞)', value: 20 * Math.log10(gain), unit: 'dB' },
      { label: 'Peak frequency', value: peakFrequency, unit: 'rad/s' },
    ],
    figures: [
      singularValueFigure(curve, marks),
      ...(hankelSingularValues?.[0] ? [hankelChart(hankelSingularValues)] : []),
    ],
    tables: [],
  };
}

export const analysis = defineAnalysis({
  id: 'norms',
  title: 'Norms',
  purpose: 'The worst-case gain (H∞), the response to noise (H2) and the Hankel singular values.',
  question: 'behaviour',
  kinds: ['state-space', 'transfer-function'],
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
  run(model, _, { progress }): Result<NormFields> {
    progress(0.1, 'Gramians');
    const groundwork = groundworkOf(model);
    progress(0.6, 'Level sets');
    const fields = normsOf(groundwork);
    return {
      fields,
      warnings: fields.stable
        ? []
        : ['The model is not stable, so its H∞ and H2 norms are infinite and it has no Hankel singular values.'],
    };
  },
  check: (fields, { model }) => checkNorms(fields, groundworkOf(model)),
  present: ({ fields }, { model }) => present(fields, groundworkOf(model).system),
});
