/** A transfer matrix as a function of complex points, and access to the tensor of its values. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Complex, ComplexMatrix, ComplexTensor, ComplexVector } from '../../../linalg/types';
import { vectorOf, type Vector } from '../../../linalg/vector';
import { pointAt } from '../roots/poles';

/** G at points of the complex plane, as [point][output][input]. At a pole the entries are not finite. */
export type Evaluator = (points: ComplexVector) => ComplexTensor;

/** The points jω, or e^(jω dt), of frequencies in rad/s. */
export function pointsAt(frequencies: Vector, dt?: number): ComplexVector {
  return complex.toVector(Array.from(frequencies, (frequency) => pointAt(frequency, dt)));
}

export function emptyResponse(points: number, outputs: number, inputs: number): ComplexTensor {
  return { shape: [points, outputs, inputs], ...complex.zeroVector(points * outputs * inputs) };
}

/** The transfer matrix at the k-th point. */
export function responseAt({ shape: [, p, m], re, im }: ComplexTensor, k: number): ComplexMatrix {
  const from = k * p * m;
  const to = (k + 1) * p * m;
  return complexMatrix.transpose({ rows: m, cols: p, re: re.subarray(from, to), im: im.subarray(from, to) });
}

function setResponseAt(response: ComplexTensor, k: number, G: ComplexMatrix): void {
  const { re, im } = complexMatrix.transpose(G);
  response.re.set(re, k * re.length);
  response.im.set(im, k * im.length);
}

/** The Frobenius norm of the transfer matrix at each point. */
export function responseNorms({ shape, re, im }: ComplexTensor): Float64Array {
  const size = shape[1] * shape[2];
  return vectorOf(shape[0], (k) =>
    complexMatrix.frobeniusNorm({
      re: re.subarray(k * size, (k + 1) * size),
      im: im.subarray(k * size, (k + 1) * size),
    }),
  );
}

/** The transfer matrix at one point. */
export function valueAt(evaluate: Evaluator, s: Complex): ComplexMatrix {
  return responseAt(evaluate(complex.toVector([s])), 0);
}

/** An evaluator from a function of one point, which gives null at a pole. */
export function pointwise(outputs: number, inputs: number, at: (s: Complex) => ComplexMatrix | null): Evaluator {
  return (points) => {
    const response = emptyResponse(points.re.length, outputs, inputs);
    response.re.fill(NaN);
    complex.toList(points).forEach((s, k) => {
      const G = at(s);
      if (G) setResponseAt(response, k, G);
    });
    return response;
  };
}

/** One channel of a tensor whose first index is the frequency or the time. */
export function channelValues(shape: readonly number[], values: Float64Array, channel: number): Float64Array {
  const channels = values.length / shape[0];
  return vectorOf(shape[0], (k) => values[k * channels + channel]);
}
