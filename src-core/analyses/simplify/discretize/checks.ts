/** Tests a sampled model against the definition of its method. */
import { createRandom } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { zeros } from '../../../linalg/matrix';
import { randomMatrix } from '../../../linalg/random-matrix';
import { maxAbs, vectorOf } from '../../../linalg/vector';
import { holdEquivalent } from '../../../methods/dynamics/discretization/hold';
import { matchRoots } from '../../../methods/dynamics/discretization/matched';
import type { Job } from '../../../methods/dynamics/discretization/sampling';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { boundedValues } from '../../../methods/dynamics/frequency/bounded';
import { probePoints } from '../../../methods/dynamics/frequency/probes';
import { responseGap, responseOf, strictly, type Response } from '../../../methods/dynamics/frequency/response-gap';
import { balancedForm } from '../../../methods/dynamics/realization/balanced-form';
import { logValueAt } from '../../../methods/dynamics/roots/factored';
import { simulateInput } from '../../../methods/dynamics/time/simulate';
import { toModel, type System } from '../../../models/system';
import { checkAtMost, type Check } from '../../analysis';

export const RESPONSE_LIMIT = 1e-6;
const TEST_SAMPLES = 20;

function wantedResponse(job: Job): Response {
  const { model, system, method, dt, warp } = job;
  const one = complex.of(1);
  if (method === 'tustin')
    return (z) =>
      boundedValues(model, complex.scale(complex.divide(complex.subtract(z, one), complex.add(z, one)), warp));
  if (method !== 'matched') return responseOf(toModel(holdEquivalent(system, dt, method === 'foh')));
  const form = matchRoots(job.factored(), dt);
  return (z) => ({ value: complexMatrix.matrixOf(1, 1, () => complex.exp(logValueAt(form, z))) });
}

/** Roots that crowd near z = 1 are very sensitive to a polynomial's coefficients, which shows at low frequencies. */
export function responseError(job: Job, sampled: FirstOrderModel): number {
  const { poles, dt } = job;
  const sampledPoles = poles.map((pole) => complex.exp(complex.of(-complex.abs(pole) * dt)));
  const got = sampled.kind === 'transfer-function' ? strictly(responseOf(sampled)) : responseOf(sampled);
  return sampled.dt === dt ? responseGap(probePoints(sampledPoles, dt, Infinity), got, wantedResponse(job)) : Infinity;
}

export function checkSamples({ system, dt, method }: Job, sampled: FirstOrderModel): Check {
  const input = randomMatrix(createRandom(), TEST_SAMPLES, system.B.cols);
  for (let j = 0; j < input.cols; j++) input.data[j * TEST_SAMPLES] = 0;
  const times = vectorOf(TEST_SAMPLES, (k) => k * dt);
  const respond = (form: System): Float64Array =>
    simulateInput(form, times, input, method === 'foh' ? 'linear' : 'zero', zeros(form.A.rows, 1), () => {}).data;
  const wanted = respond(system);
  const gap = maxAbs(respond(balancedForm(sampled)).map((value, k) => value - wanted[k])) / (maxAbs(wanted) || 1);
  return checkAtMost(
    'Same samples',
    sampled.dt === dt ? gap : Infinity,
    1e-8,
    `Both models, driven by the same random input for ${TEST_SAMPLES} samples, differ by this share at the sampling instants.`,
  );
}

export function checkSampled(job: Job, sampled: FirstOrderModel): Check[] {
  const isFraction = sampled.kind === 'transfer-function';
  const responseCheck = (name: string, meaning: string, known: number = 0): Check =>
    checkAtMost(name, Math.max(known, responseError(job, sampled)), RESPONSE_LIMIT, meaning);
  if (job.method === 'tustin')
    return [
      responseCheck(
        'Same response',
        "The sampled response differs by this share from the model's at the warped frequencies.",
      ),
    ];
  if (job.method === 'matched') {
    const meaning =
      "The model's poles and zeros reproduce its response, and the result that of their images, to this share.";
    return [responseCheck(isFraction ? 'Coefficients' : 'Same response', meaning, job.factored().misfit)];
  }
  const meaning = 'The polynomials differ by this share from the response that they stand for.';
  return [checkSamples(job, sampled), ...(isFraction ? [responseCheck('Coefficients', meaning)] : [])];
}
