/** The response and phase of several plants over one range, as Bode, Nyquist and Nichols figures draw them. */
import type { ComplexTensor, Tensor } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import type { FrequencyRange, Plant } from '../plant/plant';
import { nyquistFrequency } from '../roots/poles';
import { automaticRange, rangeOfRoots, responseOnGrid } from './grid';

export interface ResponseCurve {
  /** Rising. */
  frequencies: Float64Array;
  response: ComplexTensor;
  /** In degrees. */
  phase: Tensor;
}

/** Enough for a figure, and a third of the work of a full grid. */
const CURVE_POINTS = 2000;

/** Covers the plants that have roots or a range of their own. */
function commonRange(plants: readonly Plant[]): FrequencyRange {
  const hasRoots = (plant: Plant): boolean => plant.roots().some(({ poles, zeros }) => poles.length + zeros.length > 0);
  const ends = plants.filter((plant) => plant.range || hasRoots(plant)).flatMap(automaticRange);
  return ends.length > 0 ? [minimum(ends), maximum(ends)] : rangeOfRoots([], plants[0].dt);
}

/** Each plant on its own automatic grid. A sampled one stops at its Nyquist frequency. */
export function responseCurves(plants: readonly Plant[], range: FrequencyRange = commonRange(plants)): ResponseCurve[] {
  const [from, to] = range;
  return plants.map((plant) => {
    const top = Math.min(to, nyquistFrequency(plant.dt));
    const { frequencies, response } = responseOnGrid(plant, [Math.min(from, top / 10), top], CURVE_POINTS);
    return { frequencies, response, phase: plant.phase(frequencies, response) };
  });
}

/** A curve less another plant's response at the same frequencies. */
export function responseDifference(
  { frequencies, response }: Omit<ResponseCurve, 'phase'>,
  plant: Plant,
): ComplexTensor {
  const { re, im } = plant.response(frequencies);
  return {
    shape: response.shape,
    re: response.re.map((value, k) => value - re[k]),
    im: response.im.map((value, k) => value - im[k]),
  };
}
