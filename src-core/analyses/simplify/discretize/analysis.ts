import { counted, formatFrequency, formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import { maximum } from '../../../linalg/vector';
import { discretize, type Discretized } from '../../../methods/dynamics/discretization/discretize';
import { prepareSampling, type Sampling } from '../../../methods/dynamics/discretization/sampling';
import { FIRST_ORDER_KINDS, type FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { balancedPoles } from '../../../methods/dynamics/realization/balanced-form';
import { nyquistFrequency } from '../../../methods/dynamics/roots/poles';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { checkSampled } from './checks';
import { options, type DiscretizeOptions } from './options';
import { presentSampled } from './present';
import { results, type DiscretizeFields } from './results';

function samplingOf(model: FirstOrderModel, { dt, method, prewarp }: DiscretizeOptions): Sampling {
  return prepareSampling(model, { dt, method: method === 'auto' ? 'zoh' : method, prewarp });
}

function aliasingWarnings({ model, dt }: Sampling): string[] {
  const nyquist = nyquistFrequency(dt);
  const count = balancedPoles(model).filter((pole) => complex.abs(pole) > nyquist).length;
  if (count === 0) return [];
  return [
    `The model has ${counted(count, 'pole')} above the Nyquist frequency, ${formatFrequency(nyquist)}, ` +
      'which this sample time cannot represent.',
  ];
}

function run(model: FirstOrderModel, settings: DiscretizeOptions): DetailedResult<DiscretizeFields, Discretized> {
  const sampling = samplingOf(model, settings);
  const sampled = discretize(sampling);
  return {
    fields: { method: sampling.method, model: sampled.model },
    warnings: aliasingWarnings(sampling),
    derivedModels: [{ name: `Sampled at ${formatNumber(sampling.dt)} s`, model: sampled.model }],
    details: sampled,
  };
}

/** A power of ten that gives the fastest pole at least ten samples a period. */
function suggest(model: FirstOrderModel): Partial<DiscretizeOptions> {
  const fastest = maximum(balancedPoles(model).map(complex.abs));
  return { dt: fastest > 0 ? 10 ** Math.floor(Math.log10(0.6 / fastest)) : 0.1 };
}

export const analysis = defineAnalysis({
  id: 'discretize',
  title: 'Discretize',
  purpose: 'A sampled model, for a digital controller or a simulation.',
  question: 'simplify',
  kinds: FIRST_ORDER_KINDS,
  keywords: ['c2d', 'sample', 'zero-order hold', 'first-order hold', 'Tustin', 'bilinear', 'prewarp', 'digital'],
  options,
  results,
  help: `- **zoh** suits a plant driven through a digital-to-analogue converter. It is exact at the sampling instants, and the states keep their meaning.
- **foh** suits smooth inputs, such as a recorded ground motion.
- **tustin** suits a controller or filter designed in continuous time. It substitutes $s = c\\,(z - 1)/(z + 1)$ with $c = 2/\\Delta t$; prewarp at a notch or at the crossover to keep that frequency in place.
- **matched** sends each pole and zero to $e^{s \\Delta t}$ and keeps the low-frequency gain.

A transfer function with one channel stays one, and **matched** gives one, unless its coefficients cannot hold the response to six digits. That happens at a high order or a short sample time, and the result is then a state-space model.

A mode above the Nyquist frequency $\\pi/\\Delta t$ cannot be represented, and shows at a wrong, lower frequency.`,
  references: [
    'G. Franklin, J. Powell and M. Workman, "Digital Control of Dynamic Systems", 1998.',
    { citation: 'C. Van Loan, "Computing integrals involving the matrix exponential", 1978.', methods: ['zoh', 'foh'] },
  ],
  suggest,
  run,
  check: (fields, { model, options }) => checkSampled(samplingOf(model, options), fields.model),
  present: ({ details }, { model, options }) => presentSampled(samplingOf(model, options), details),
});
