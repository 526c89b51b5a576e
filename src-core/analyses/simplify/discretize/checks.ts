import type { Sampling } from '../../../methods/dynamics/discretization/sampling';
import {
  RESPONSE_LIMIT,
  responseError,
  SAMPLE_LIMIT,
  sampleError,
  TEST_SAMPLES,
} from '../../../methods/dynamics/discretization/sampling-errors';
import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import { checkAtMost, type Check } from '../../analysis';

export function checkSampled(sampling: Sampling, sampled: FirstOrderModel): Check[] {
  const isFraction = sampled.kind === 'transfer-function';
  const checkResponse = (name: string, meaning: string): Check =>
    checkAtMost(name, responseError(sampling, sampled), RESPONSE_LIMIT, meaning);

  if (sampling.method === 'tustin') {
    const meaning = "The sampled response differs by this share from the model's at the warped frequencies.";
    return [checkResponse('Same response', meaning)];
  }
  if (sampling.method === 'matched') {
    const meaning =
      "The model's poles and zeros reproduce its response, and the result that of their images, to this share.";
    return [checkResponse(isFraction ? 'Coefficients' : 'Same response', meaning)];
  }
  const samples = checkAtMost(
    'Same samples',
    sampleError(sampling, sampled),
    SAMPLE_LIMIT,
    `Both models, driven by the same random input for ${TEST_SAMPLES} samples, ` +
      'differ by this share at the sampling instants.',
  );
  if (!isFraction) return [samples];
  const meaning = 'The polynomials differ by this share from the response that they stand for.';
  return [samples, checkResponse('Coefficients', meaning)];
}
