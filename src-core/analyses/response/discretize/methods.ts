/** Each way of sampling a model, with the checks that suit it. */
import { refuseOption } from '../../../errors';
import { formatNumber } from '../../../figures/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { scaleSides, zeros } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { allFinite, maxAbs, vectorOf } from '../../../linalg/vector';
import { signalLabelsOf } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { standardForm, toModel, type System } from '../../../models/system';
import type { Fraction, TransferFunctionModel } from '../../../models/transfer-function';
import { toSampled } from '../../../numerics/bilinear';
import { isNumericalPole } from '../../../numerics/poles';
import { evaluateFactored, polynomialFromRoots, polynomialRoots, type Factored } from '../../../numerics/polynomial';
import { createRandom, randomMatrix } from '../../../numerics/random';
import { simulateInput } from '../../../numerics/time/simulate';
import { invariantZeros, leadingGain } from '../../../numerics/zeros';
import { checkAtMost, type Check } from '../../analysis';
import { disagreement, testPoints, transferOf } from '../../shared/agreement';
import { toFraction, tustinFraction } from './fraction';
import { holdEquivalent } from './hold';
import { matchRoots } from './matched';

export type Given = StateSpaceModel | TransferFunctionModel;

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

export function byHold(job: Job, linear: boolean): Sampled {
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

export function byTustin(job: Job, prewarp?: number): Sampled {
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

export function byMatching(job: Job): Sampled {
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
