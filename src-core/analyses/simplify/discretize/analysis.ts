import * as z from 'zod';
import { counted, formatFrequency, formatNumber } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import { maximum } from '../../../linalg/vector';
import { discretize } from '../../../methods/dynamics/discretization/discretize';
import { jobOf } from '../../../methods/dynamics/discretization/sampling';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { methodChoice } from '../../../values/schemas';
import { defineAnalysis, type DetailedResult } from '../../analysis';
import { compareBode } from '../../shared/bode';
import { poleMap, rootSeries } from '../../shared/pole-map';
import { checkSampled } from './checks';

export const analysis = defineAnalysis({
  id: 'discretize',
  title: 'Discretize',
  purpose: 'A sampled model, for a digital controller or a simulation.',
  question: 'simplify',
  kinds: ['state-space', 'transfer-function'],
  options: {
    dt: z.number().positive().meta({ label: 'Sample time', unit: 's', help: 'The time between samples.' }),
    method: methodChoice('zoh.', {
      zoh: 'Exact for an input that is held between samples. Keeps the states.',
      foh: 'Exact for an input whose samples are joined by straight lines.',
      tustin: 'The bilinear map. Keeps the shape of the frequency response.',
      matched: 'Maps each pole and zero, for one channel.',
    }).meta({ advanced: false }),
    prewarp: z
      .number()
      .positive()
      .optional()
      .meta({
        label: 'Prewarp frequency',
        unit: 'rad/s',
        help: 'The frequency at which both models agree exactly.',
        when: { method: ['tustin'] },
      }),
  },
  help: `- **zoh** suits a plant driven through a digital-to-analogue converter. It is exact at the sampling instants, and the states keep their meaning.
- **foh** suits smooth inputs, such as a recorded ground motion.
- **tustin** suits a controller or filter designed in continuous time. It substitutes $s = c\\,(z - 1)/(z + 1)$ with $c = 2/\\Delta t$; prewarp at a notch or at the crossover to keep that frequency in place.
- **matched** sends each pole and zero to $e^{s \\Delta t}$ and keeps the low-frequency gain.

A transfer function with one channel stays one, and **matched** gives one, unless its coefficients cannot hold the response to six digits. That happens at a high order or a short sample time, and the result is then a state-space model.

A mode above the Nyquist frequency $\\pi/\\Delta t$ cannot be represented, and shows at a wrong, lower frequency.`,
  references: [
    'G. Franklin, J. Powell and M. Workman, "Digital Control of Dynamic Systems", 1998.',
    'C. Van Loan, "Computing integrals involving the matrix exponential", 1978.',
  ],
  suggest(model) {
    const fastest = maximum(eigenvalues(balancedForm(model).A).map(complex.abs));
    return { dt: fastest > 0 ? 10 ** Math.floor(Math.log10(0.6 / fastest)) : 0.1 };
  },
  run(model, options): DetailedResult<{ method: string; model: FirstOrderModel }, { polynomialsFailed: boolean }> {
    const job = jobOf(options, model);
    const { method, dt } = job;
    const nyquist = Math.PI / dt;
    const sampled = discretize(job);
    const fast = job.poles.filter((pole) => complex.abs(pole) > nyquist);
    return {
      fields: { method, model: sampled.model },
      warnings:
        fast.length > 0
          ? [
              `The model has ${counted(fast.length, 'pole')} above the Nyquist frequency, ${formatFrequency(nyquist)}, which this sample time cannot represent.`,
            ]
          : [],
      derivedModels: [{ name: `Sampled at ${formatNumber(dt)} s`, model: sampled.model }],
      details: sampled,
    };
  },
  check: (fields, { model, options }) => checkSampled(jobOf(options, model), fields.model),
  present({ fields, details }, { model, options: { dt } }) {
    const { A, D } = balancedForm(fields.model);
    const form = details.polynomialsFailed
      ? ' The result is a state-space model, since polynomials in z would lose its response at this order and sample time.'
      : '';
    const bode =
      D.data.length > 0
        ? [
            compareBode([
              { name: 'Continuous', model },
              { name: 'Sampled', model: fields.model, style: 'dashed' },
            ]),
          ]
        : [];
    return {
      summary: `Sampled every ${formatNumber(dt)} s by ${fields.method}; the Nyquist frequency is ${formatFrequency(Math.PI / dt)}.${form}`,
      values: [
        { label: 'Sample time', value: dt, unit: 's' },
        { label: 'Nyquist frequency', value: Math.PI / dt, unit: 'rad/s' },
        { label: 'States', value: A.rows },
      ],
      figures: [...bode, poleMap([rootSeries('Poles', eigenvalues(A))], dt, 'Poles of the sampled model')],
      tables: [],
    };
  },
});
