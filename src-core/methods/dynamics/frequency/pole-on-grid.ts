/** Refuses a grid with a frequency that is a pole of the model. */
import { refuse } from '../../../base/errors';
import { formatFrequency } from '../../../base/format';
import * as complex from '../../../linalg/complex';
import { oneNorm } from '../../../linalg/matrix';
import type { ComplexTensor } from '../../../linalg/types';
import { indexOfMinimum } from '../../../linalg/vector';
import { characteristicMatrix, nullVectorAt } from '../../../numerics/null-vector';
import type { RationalPlant } from '../plant/rational-plant';
import { instability, pointAt } from '../roots/poles';
import { pointsAt, responseNorms } from './evaluator';

/** Of |A|: a frequency further than this from every computed pole is no pole. It is a few times √eps. */
const NEAR_POLE = 1e-7;
/** Each test of a frequency near a pole costs an LU; the nearest ones decide. */
const MAX_POLE_TESTS = 8;

/** Rounding can leave a huge finite value at a pole, so frequencies very near one are tested on their own. */
function findHiddenPole(plant: RationalPlant, frequencies: Float64Array): number | undefined {
  const system = plant.isLarge || plant.model.kind === 'transfer-function' ? null : plant.system();
  if (!system) return undefined;
  const { A, dt } = system;
  const radius = NEAR_POLE * oneNorm(A);
  const points = complex.toList(pointsAt(frequencies, dt));
  const [{ poles }] = plant.roots();
  const nearBoundary = poles.filter((pole) => pole.im >= 0 && Math.abs(instability(pole, dt)) <= radius);
  const approaches = nearBoundary.map((pole) => {
    const gaps = points.map((s) => complex.distance(s, pole));
    const nearest = indexOfMinimum(gaps);
    return { frequency: frequencies[nearest], gap: gaps[nearest] };
  });
  return approaches
    .filter(({ gap }) => gap <= radius)
    .sort((a, b) => a.gap - b.gap)
    .slice(0, MAX_POLE_TESTS)
    .map(({ frequency }) => frequency)
    .find((frequency) => nullVectorAt(characteristicMatrix(A), pointAt(frequency, dt)));
}

/** `response` is the plant's at these frequencies. */
export function requireNoPole(plant: RationalPlant, frequencies: Float64Array, response: ComplexTensor): void {
  const infinite = responseNorms(response).findIndex((size) => !Number.isFinite(size));
  const frequency = infinite >= 0 ? frequencies[infinite] : findHiddenPole(plant, frequencies);
  if (frequency === undefined) return;
  refuse(
    'singular',
    `The frequency ${formatFrequency(frequency)} is a pole of the model, where the response is infinite. Leave it out.`,
    'options.frequencies',
  );
}
