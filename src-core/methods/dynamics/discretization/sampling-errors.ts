/** Tests a sampled model against the definition of its method. */
import { createRandom } from '../../../base/random';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { zeros } from '../../../linalg/matrix';
import { randomMatrix } from '../../../linalg/random-matrix';
import { maxAbs, vectorOf } from '../../../linalg/vector';
import { toModel, type System } from '../../../models/system';
import type { TransferFunctionModel } from '../../../models/transfer-function';
import type { FirstOrderModel } from '../dynamic-model';
import { boundedValues } from '../frequency/bounded';
import { probePoints } from '../frequency/probes';
import { responseGap, responseOf, strictResponseOf, type PointResponse } from '../frequency/response-gap';
import { balancedForm, balancedPoles } from '../realization/balanced-form';
import { logValueAt } from '../roots/factored';
import { factorChannel } from '../roots/system-zeros';
import { simulateInput } from '../time/simulate';
import { holdEquivalent } from './hold';
import { matchRoots } from './matched';
import { holdOf, type Sampling } from './sampling';

/** The relative error of the frequency response that a sampled model may have. */
export const RESPONSE_LIMIT = 1e-6;
/** The same for its outputs over the first samples, where rounding has had little time to add up. */
export const SAMPLE_LIMIT = 1e-8;
/** The length of the test input. */
export const TEST_SAMPLES = 20;

function wantedResponse({ model, method, dt, warp }: Sampling): PointResponse {
  if (method === 'tustin') {
    const one = complex.of(1);
    return (z) => {
      const s = complex.scale(complex.divide(complex.subtract(z, one), complex.add(z, one)), warp);
      return boundedValues(model, s);
    };
  }
  if (method === 'matched') {
    const form = matchRoots(factorChannel(model), dt);
    return (z) => ({ value: complexMatrix.matrixOf(1, 1, () => complex.exp(logValueAt(form, z))) });
  }
  return responseOf(toModel(holdEquivalent(balancedForm(model), dt, holdOf(method))));
}

/**
 * How far the frequency response is from the method's. Roots that crowd near z = 1 are very
 * sensitive to a polynomial's coefficients, which shows at low frequencies. For matched roots, the
 * misfit of the model's own roots counts too.
 */
export function responseError(sampling: Sampling, sampled: FirstOrderModel): number {
  const { model, method, dt } = sampling;
  if (sampled.dt !== dt) return Infinity;
  const sampledPoles = balancedPoles(model).map((pole) => complex.exp(complex.of(-complex.abs(pole) * dt)));
  const points = probePoints(sampledPoles, dt, { above: Infinity });
  const got = sampled.kind === 'transfer-function' ? strictResponseOf(sampled) : responseOf(sampled);
  const gap = responseGap(points, got, wantedResponse(sampling));
  return method === 'matched' ? Math.max(factorChannel(model).misfit, gap) : gap;
}

/**
 * For zoh and foh: how far the two models' outputs differ at the sampling instants, under one
 * random input from 0.
 */
export function sampleError({ model, method, dt }: Sampling, sampled: FirstOrderModel): number {
  if (sampled.dt !== dt) return Infinity;
  const continuous = balancedForm(model);
  const values = randomMatrix(createRandom(), TEST_SAMPLES, continuous.B.cols);
  for (let j = 0; j < values.cols; j++) values.data[j * TEST_SAMPLES] = 0;
  const input = { times: vectorOf(TEST_SAMPLES, (k) => k * dt), values, hold: holdOf(method) };
  const outputsOf = (system: System): Float64Array => simulateInput(system, input, zeros(system.A.rows, 1)).data;
  const wanted = outputsOf(continuous);
  const differences = outputsOf(balancedForm(sampled)).map((value, k) => value - wanted[k]);
  return maxAbs(differences) / (maxAbs(wanted) || 1);
}

/** Whether a sampled transfer function's coefficients hold the model within both limits. */
export function isFaithful(sampling: Sampling, sampled: TransferFunctionModel): boolean {
  const isHold = sampling.method === 'zoh' || sampling.method === 'foh';
  const keepsSamples = !isHold || sampleError(sampling, sampled) <= SAMPLE_LIMIT;
  return keepsSamples && responseError(sampling, sampled) <= RESPONSE_LIMIT;
}
