import { formatFrequency, formatNumber } from '../../../base/format';
import type { View } from '../../../figures/view';
import type { Discretized } from '../../../methods/dynamics/discretization/discretize';
import type { Sampling } from '../../../methods/dynamics/discretization/sampling';
import { balancedForm, balancedPoles } from '../../../methods/dynamics/realization/balanced-form';
import { nyquistFrequency } from '../../../methods/dynamics/roots/poles';
import { compareBode, type NamedModel } from '../../shared/bode';
import { poleMap, rootSeries } from '../../shared/pole-map';

const IN_STATES =
  ' The result is a state-space model, since polynomials in z would lose its response at this order and sample time.';

export function presentSampled({ model, method, dt }: Sampling, sampled: Discretized): View {
  const { A, D } = balancedForm(sampled.model);
  const nyquist = nyquistFrequency(dt);
  const both: NamedModel[] = [
    { name: 'Continuous', model },
    { name: 'Sampled', model: sampled.model, style: 'dashed' },
  ];
  const figures = D.data.length > 0 ? [compareBode(both)] : [];
  figures.push(poleMap([rootSeries('Poles', balancedPoles(sampled.model))], dt, 'Poles of the sampled model'));
  const summary = `Sampled every ${formatNumber(dt)} s by ${method}; the Nyquist frequency is ${formatFrequency(nyquist)}.`;
  return {
    summary: sampled.polynomialsFailed ? summary + IN_STATES : summary,
    values: [
      { label: 'Sample time', value: dt, unit: 's' },
      { label: 'Nyquist frequency', value: nyquist, unit: 'rad/s' },
      { label: 'States', value: A.rows },
    ],
    figures,
    tables: [],
  };
}
