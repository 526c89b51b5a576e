import * as z from 'zod';
import { refuse, refuseOption } from '../../../errors';
import { counted, formatFrequency, formatNumber } from '../../../figures/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { scaleSides, zeros } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { allFinite, maxAbs, maximum, vectorOf } from '../../../linalg/vector';
import { signalLabelsOf } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { balanceSystem, standardForm, toModel, type System } from '../../../models/system';
import { fractions, type Fraction, type TransferFunctionModel } from '../../../models/transfer-function';
import { toSampled } from '../../../numerics/bilinear';
import { isNumericalPole } from '../../../numerics/poles';
import { polynomialFromRoots, polynomialRoots } from '../../../numerics/polynomial';
import { createRandom, randomMatrix } from '../../../numerics/random';
import { simulateInput } from '../../../numerics/time/simulate';
import { invariantZeros, leadingGain } from '../../../numerics/zeros';
import { methodChoice } from '../../../values/schemas';
import { checkAtMost, defineAnalysis, type Check, type Result } from '../../analysis';
import { disagreement, testPoints, transferOf } from '../../shared/agreement';
import { compareBode } from '../../shared/bode';
import { poleMap, rootSeries } from '../../shared/pole-map';
import { toFraction, tustinFraction } from './fraction';
import { holdEquivalent } from './hold';
import { evaluateFactored, matchRoots, type Factored } from './matched';

type Given = StateSpaceModel | TransferFunctionModel;

interface Job {
  model: Given;
  system: System & { scales: Float64Array };
  poles: Complex[];
  /** Of a one-channel transfer function, which stays one. */
  fraction?: Fraction;
  dt: number;
}

type Sampled = { model: Given; checks: Check[] };

const ADVICE = 'Polynomials lose digits at a high order or a short sample time; give the model in state-space form.';
const TEST_SAMPLES = 20;

function refuseOverflow(): never {
  refuseOption('dt', 'The sampled model overflows: the sample time is far too long for this model.');
}

function fromFraction({ model, dt }: Job, { num, den }: Fraction): Given {
  if (!allFinite([...num, ...den])) refuseOverflow();
  return { kind: 'transfer-function', num, den, dt, ...signalLabelsOf(model) };
}

/** Back in the model's own states. */
function fromSystem(job: Job, { A, B, C, D, dt }: System): Given {
  if (!allFinite(A.data) || !allFinite(B.data)) refuseOverflow();
  if (job.fraction) return fromFraction(job, toFraction({ A, B, C, D }));
  const { scales } = job.system;
  const inverses = scales.map((value) => 1 / value);
  return toModel(
    { A: scaleSides(scales, A, inverses), B: scaleSides(scales, B, null), C: scaleSides(null, C, inverses), D, dt },
    job.model,
  );
}

const sampledPoints = ({ poles, dt }: Job): Complex[] =>
  testPoints(
    poles.map((pole) => complex.exp(complex.scale(pole, dt))),
    dt,
  );

/** Roots that crowd near z = 1 are very sensitive to the coefficients, which shows at low frequencies. */
function checkCoefficients(job: Job, model: Given, wanted: (z: Complex) => complexMatrix.Dense, advice: string): Check {
  const gap = disagreement(sampledPoints(job), transferOf(model), wanted);
  return checkAtMost(
    'Coefficients',
    gap,
    1e-6,
    'The polynomials differ by this share from the response that they stand for.',
    advice,
  );
}

function byHold(job: Job, linear: boolean): Sampled {
  const { system, dt } = job;
  const held = holdEquivalent(system, dt, linear);
  const model = fromSystem(job, held);
  const input = randomMatrix(createRandom(), TEST_SAMPLES, system.B.cols);
  for (let j = 0; j < input.cols; j++) input.data[j * TEST_SAMPLES] = 0;
  const times = vectorOf(TEST_SAMPLES, (k) => k * dt);
  const respond = (form: System): Float64Array =>
    simulateInput(form, times, input, linear ? 'linear' : 'zero', zeros(form.A.rows, 1), () => {}).data;
  const [wanted, got] = [respond(system), respond(standardForm(model))];
  const gap = maxAbs(got.map((value, k) => value - wanted[k])) / (maxAbs(wanted) || 1);
  const meaning = `Both models, driven by the same random input for ${TEST_SAMPLES} samples, differ by this share at the sampling instants.`;
  const check = checkAtMost('Same samples', gap, 1e-8, meaning, job.fraction && ADVICE);
  return {
    model,
    checks: job.fraction ? [check, checkCoefficients(job, model, transferOf(toModel(held)), ADVICE)] : [check],
  };
}

function byTustin(job: Job, prewarp?: number): Sampled {
  const { system, dt, fraction } = job;
  const c = prewarp ? prewarp / Math.tan((prewarp * dt) / 2) : 2 / dt;
  if (system.A.rows > 0 && isNumericalPole(system.A, complex.of(c))) {
    refuseOption(
      'dt',
      `The model has a pole at s = ${formatNumber(c)}, which Tustin's map sends to infinity. Choose another sample time.`,
    );
  }
  const model = fraction ? fromFraction(job, tustinFraction(fraction, c)) : fromSystem(job, toSampled(system, dt, c));
  const [G, one] = [transferOf(job.model), complex.of(1)];
  const gap = disagreement(sampledPoints(job), transferOf(model), (point) =>
    G(complex.scale(complex.divide(complex.subtract(point, one), complex.add(point, one)), c)),
  );
  return {
    model,
    checks: [
      checkAtMost(
        'Same response',
        gap,
        1e-6,
        "The sampled response differs by this share from the model's at the warped frequencies.",
        fraction && ADVICE,
      ),
    ],
  };
}

function factored({ system, poles, fraction }: Job): Factored {
  if (fraction)
    return {
      gain: fraction.num[0] / fraction.den[0],
      zeros: polynomialRoots(fraction.num),
      poles: polynomialRoots(fraction.den),
    };
  const { zeros: roots, normalRank } = invariantZeros(system);
  return normalRank === 0
    ? { gain: 0, zeros: [], poles }
    : { gain: leadingGain(system, roots, poles), zeros: roots, poles };
}

function byMatching(job: Job): Sampled {
  if (job.system.D.data.length !== 1)
    refuseOption('method', 'The method matched needs a model with a single input and a single output.');
  const sampled = matchRoots(factored(job), job.dt);
  const model = fromFraction(job, {
    num: polynomialFromRoots(sampled.zeros, sampled.gain),
    den: polynomialFromRoots(sampled.poles),
  });
  const wanted = (point: Complex): complexMatrix.Dense =>
    complexMatrix.matrixOf(1, 1, () => evaluateFactored(sampled, point));
  return {
    model,
    checks: [
      checkCoefficients(
        job,
        model,
        wanted,
        'The order is too high for polynomials; use zoh, foh or tustin in state space.',
      ),
    ],
  };
}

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

A mode above the Nyquist frequency $\\pi/\\Delta t$ cannot be represented, and shows at a wrong, lower frequency.`,
  references: [
    'G. Franklin, J. Powell and M. Workman, "Digital Control of Dynamic Systems", 1998.',
    'C. Van Loan, "Computing integrals involving the matrix exponential", 1978.',
  ],
  suggest(model) {
    const fastest = maximum(eigenvalues(standardForm(model).A).map(complex.abs));
    return { dt: fastest > 0 ? 10 ** Math.floor(Math.log10(0.6 / fastest)) : 0.1 };
  },
  run(model, { dt, method: asked, prewarp }): Result<{ method: string; model: Given }> {
    if (model.dt)
      refuse('unsupported-model', `The model is already discrete, with the sample time ${model.dt} s.`, 'model.dt');
    const method = asked === 'auto' ? 'zoh' : asked;
    const nyquist = Math.PI / dt;
    if (prewarp && method !== 'tustin')
      refuseOption('prewarp', `A prewarp frequency goes with the method tustin, not with ${method}.`);
    if (prewarp && prewarp >= nyquist)
      refuseOption(
        'prewarp',
        `The prewarp frequency must lie below the Nyquist frequency, ${formatFrequency(nyquist)}.`,
      );
    const system = balanceSystem(standardForm(model));
    const fraction =
      model.kind === 'transfer-function' && system.D.data.length === 1 ? fractions(model)[0][0] : undefined;
    const job = { model, system, poles: eigenvalues(system.A), fraction, dt };
    const sampled =
      method === 'tustin'
        ? byTustin(job, prewarp)
        : method === 'matched'
          ? byMatching(job)
          : byHold(job, method === 'foh');
    const fast = job.poles.filter((pole) => complex.abs(pole) > nyquist);
    return {
      fields: { method, model: sampled.model },
      checks: sampled.checks,
      warnings:
        fast.length > 0
          ? [
              `The model has ${counted(fast.length, 'pole')} above the Nyquist frequency, ${formatFrequency(nyquist)}, which this sample time cannot represent.`,
            ]
          : [],
      derivedModels: [{ name: `Sampled at ${formatNumber(dt)} s`, model: sampled.model }],
    };
  },
  present({ fields }, { model, options: { dt } }) {
    const { A, D } = standardForm(fields.model);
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
      summary: `Sampled every ${formatNumber(dt)} s by ${fields.method}; the Nyquist frequency is ${formatFrequency(Math.PI / dt)}.`,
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
