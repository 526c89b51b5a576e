import { refuse } from '../../../errors';
import { formatFrequency } from '../../../figures/format';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { oneNorm } from '../../../linalg/matrix';
import { EPSILON, type ComplexTensor } from '../../../linalg/types';
import { indexOfMaximum, indexOfMinimum, maximum, vectorOf } from '../../../linalg/vector';
import { fractions } from '../../../models/transfer-function';
import { pointsAt, responseAt } from '../../../numerics/frequency/evaluator';
import type { Plant } from '../../../numerics/frequency/plant';
import { secondOpinion } from '../../../numerics/frequency/second-opinion';
import { instability, isNumericalPole, pointAt } from '../../../numerics/poles';
import { evaluatePolynomial } from '../../../numerics/polynomial';
import { checkAtMost, type Check } from '../../analysis';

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
const MOST_POLE_TESTS = 8;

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
    .slice(0, MOST_POLE_TESTS)
    .map(({ k }) => frequencies[k])
    .find((frequency) => isNumericalPole(system.A, pointAt(frequency, plant.dt)));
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

/** How much Horner's rule can magnify rounding in a denominator. */
function polynomialError(plant: Plant & { model: { kind: 'transfer-function' } }, frequencies: number[]): number[] {
  return frequencies.map((frequency) => {
    const s = pointAt(frequency, plant.dt);
    const growth = fractions(plant.model).flatMap((row) =>
      row.map(
        ({ den }) =>
          evaluatePolynomial(den.map(Math.abs), complex.of(complex.abs(s))).re /
          complex.abs(evaluatePolynomial(den, s)),
      ),
    );
    return EPSILON * maximum(growth.map((factor) => factor || 1));
  });
}

/** Tests the ends, the middle, and where the response is largest and smallest. */
export function checkResponse(
  plant: Plant,
  frequencies: Float64Array,
  response: ComplexTensor,
  method: string,
  limit: number,
): Check {
  const sizes = responseSizes(response);
  const extremes = [indexOfMaximum(sizes), indexOfMinimum(sizes), sizes.length >> 1];
  const places = [
    ...new Set(plant.large ? extremes : [...extremes, indexOfMinimum(frequencies), indexOfMaximum(frequencies)]),
  ];
  const tested = places.map((k) => frequencies[k]);
  const { model } = plant;
  const isHorner = model.kind === 'transfer-function' && method === 'direct';
  const reference = secondOpinion(plant)(pointsAt(tested, plant.dt));
  // In the depth of a notch no method has relative accuracy, and none is needed.
  const floor = (place: number): number =>
    1e-3 * Math.min(sizes[place - 1] ?? sizes[place], sizes[place + 1] ?? sizes[place]);
  const errors = isHorner
    ? polynomialError({ ...plant, model }, tested)
    : places.map((place, k) => {
        const gap = complexMatrix.frobeniusNorm(
          complexMatrix.subtract(responseAt(response, place), responseAt(reference, k)),
        );
        const isZeroOfModel = tested[k] === 0 || tested[k] * (plant.dt ?? 0) >= Math.PI * (1 - 1e-12);
        return gap === 0 ? 0 : gap / Math.max(sizes[place], floor(place), isZeroOfModel ? 1e-6 * maximum(sizes) : 0);
      });
  const advice =
    method === 'direct'
      ? 'The model is ill-conditioned there.'
      : 'The method "direct" keeps more digits where the response is tiny.';
  return checkAtMost(
    isHorner ? 'Rounding in the polynomials' : 'Agreement with a separate solve',
    maximum(errors),
    limit,
    isHorner
      ? `The relative error that rounding can cause, at ${tested.length} frequencies.`
      : `The largest relative difference at ${tested.length} frequencies, solved again from the model.`,
    `It is worst at ${formatFrequency(tested[indexOfMaximum(errors)])}. ${advice}`,
  );
}
