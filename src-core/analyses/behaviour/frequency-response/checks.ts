import { refuse } from '../../../base/errors';
import { formatFrequency } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { identity, oneNorm, scale } from '../../../linalg/matrix';
import type { ComplexMatrix, ComplexTensor } from '../../../linalg/types';
import { indexOfMaximum, indexOfMinimum, maximum, vectorOf } from '../../../linalg/vector';
import { pointsAt, responseAt, valueAt } from '../../../methods/dynamics/frequency/evaluator';
import { DEGREES } from '../../../methods/dynamics/plant/phase';
import type { Plant } from '../../../methods/dynamics/plant/rational-plant';
import { secondOpinion } from '../../../methods/dynamics/frequency/separate-solve';
import { instability, pointAt } from '../../../methods/dynamics/roots/poles';
import { nullVectorAt } from '../../../numerics/null-vector';
import { checkAtMost, type Check } from '../../analysis';
import type { ResponseFields } from './analysis';
import type { Options } from './options';

/** The Frobenius norm of the response at each frequency. */
function responseSizes({ shape, re, im }: ComplexTensor): Float64Array {
  const size = shape[1] * shape[2];
  return vectorOf(shape[0], (k) =>
    complexMatrix.frobeniusNorm({
      re: re.subarray(k * size, (k + 1) * size),
      im: im.subarray(k * size, (k + 1) * size),
    }),
  );
}

/** Each test of a frequency near a pole costs an LU; the nearest ones decide. */
const MAX_POLE_TESTS = 8;

/** Rounding can leave a huge finite value at a pole, so frequencies very near one are tested on their own. */
function findPole(plant: Plant, frequencies: Float64Array): number | undefined {
  const system = plant.large || plant.model.kind === 'transfer-function' ? null : plant.system();
  if (!system) return undefined;
  const reach = 1e-7 * oneNorm(system.A);
  const points = complex.toList(pointsAt(frequencies, plant.dt));
  return plant
    .roots()[0]
    .poles.filter((pole) => pole.im >= 0 && Math.abs(instability(pole, plant.dt)) <= reach)
    .map((pole) => {
      const gaps = points.map((s) => complex.distance(s, pole));
      return { k: indexOfMinimum(gaps), gap: gaps[indexOfMinimum(gaps)] };
    })
    .filter(({ gap }) => gap <= reach)
    .sort((a, b) => a.gap - b.gap)
    .slice(0, MAX_POLE_TESTS)
    .map(({ k }) => frequencies[k])
    .find((frequency) => nullVectorAt([scale(system.A, -1), identity(system.A.rows)], pointAt(frequency, plant.dt)));
}

export function requireNoPole(plant: Plant, frequencies: Float64Array, response: ComplexTensor): void {
  const frequency =
    frequencies[responseSizes(response).findIndex((size) => !Number.isFinite(size))] ?? findPole(plant, frequencies);
  if (frequency === undefined) return;
  refuse(
    'singular',
    `The frequency ${formatFrequency(frequency)} is a pole of the model, where the response is infinite. Leave it out.`,
    'options.frequencies',
  );
}

/** The model solved again at a frequency. A large model's solves are dear, so each is kept. */
const referenceOf = keptWith((plant: Plant): ((frequency: number) => ComplexMatrix) => {
  const evaluate = secondOpinion(plant);
  const known = new Map<number, ComplexMatrix>();
  return (frequency) => {
    if (!known.has(frequency)) known.set(frequency, valueAt(evaluate, pointAt(frequency, plant.dt)));
    return known.get(frequency)!;
  };
});

/** The response at the k-th frequency, put together from its magnitude and the published phase. */
function fromPhase({ response, phase }: ResponseFields, k: number): ComplexMatrix {
  const [, outputs, inputs] = response.shape;
  return complexMatrix.matrixOf(outputs, inputs, (i, j) => {
    const at = (k * outputs + i) * inputs + j;
    return complex.polar(Math.hypot(response.re[at], response.im[at]), phase.data[at] / DEGREES);
  });
}

/** Tests the ends, the middle, and where the response is largest and smallest. */
export function checkResponse(plant: Plant, fields: ResponseFields, { tolerance }: Options): Check {
  const { frequencies, response, method } = fields;
  const sizes = responseSizes(response);
  const extremes = [indexOfMaximum(sizes), indexOfMinimum(sizes), sizes.length >> 1];
  const places = [
    ...new Set(plant.large ? extremes : [...extremes, indexOfMinimum(frequencies), indexOfMaximum(frequencies)]),
  ];
  const tested = places.map((k) => frequencies[k]);
  // In the depth of a notch no method has relative accuracy, and none is needed.
  const floor = (place: number): number =>
    1e-3 * Math.min(sizes[place - 1] ?? sizes[place], sizes[place + 1] ?? sizes[place]);
  const errors = places.map((place, k) => {
    const reference = referenceOf(plant)(tested[k]);
    const gap = maximum(
      [responseAt(response, place), fromPhase(fields, place)].map((G) =>
        complexMatrix.frobeniusNorm(complexMatrix.subtract(G, reference)),
      ),
    );
    const isZeroOfModel = tested[k] === 0 || tested[k] * (plant.dt ?? 0) >= Math.PI * (1 - 1e-12);
    return gap === 0 ? 0 : gap / Math.max(sizes[place], floor(place), isZeroOfModel ? 1e-6 * maximum(sizes) : 0);
  });
  const advice =
    method === 'direct'
      ? 'The model is ill-conditioned there.'
      : 'The method "direct" keeps more digits where the response is tiny.';
  return checkAtMost(
    'Agreement with a separate solve',
    maximum(errors),
    Math.max(1e-5, method === 'interpolation' ? 10 * tolerance : 0),
    `The largest relative difference of the response and its phase at ${tested.length} frequencies, solved again from the model.`,
    `It is worst at ${formatFrequency(tested[indexOfMaximum(errors)])}. ${advice}`,
  );
}
