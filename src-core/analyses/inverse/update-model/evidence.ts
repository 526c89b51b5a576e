/** How well an updated model fits its test, and how many parameters the test determines. */
import { column, entry, scaleSides } from '../../../linalg/matrix';
import { applyToVector } from '../../../linalg/operations';
import { rankAbove, singularValues } from '../../../linalg/svd';
import type { Matrix, RealMatrix } from '../../../linalg/types';
import { dot, indices, maxAbs, maximum, norm } from '../../../linalg/vector';
import type { SecondOrderModel } from '../../../models/second-order';
import { checkAtMost, type Check } from '../../analysis';
import { macMatrix, MOST_UNLIKENESS } from '../assurance';
import type { Correlation } from '../correlate/correlation';
import { atSensors } from '../correlate/sensors';
import { RANK_TOLERANCE } from '../warnings';
import type { BoundedFit } from './bounded-fit';

/** The customary limit for an updated model. */
const MOST_ERROR = 0.01;

export function rankOf(sensitivity: Matrix, measured: Float64Array, scales: Float64Array): number {
  const J = scaleSides(
    measured.map((omega) => 1 / omega),
    sensitivity,
    scales,
  );
  const lengths = indices(J.cols).map((j) => norm(column(J, j)));
  // A column that is only rounding must not be scaled up into information.
  const values = singularValues(
    scaleSides(
      null,
      J,
      lengths.map((length) => (length > 1e-14 * maximum(lengths) ? 1 / length : 0)),
    ),
  );
  return rankAbove(values, RANK_TOLERANCE * values[0]);
}

export function evidence(
  { M, K }: SecondOrderModel,
  { frequencies, shapes }: BoundedFit,
  measured: Float64Array,
  correlation?: Correlation,
): Check[] {
  const energy = (A: RealMatrix, i: number): number => dot(column(shapes, i), applyToVector(A, column(shapes, i)));
  const defects = frequencies.map((omega, i) => Math.sqrt(energy(K, i) / energy(M, i)) / omega - 1);
  const checks = [
    checkAtMost(
      'Frequency error',
      maxAbs(frequencies.map((omega, i) => omega / measured[i] - 1)),
      MOST_ERROR,
      'The largest relative error that is left.',
      'These parameters cannot explain the test; check them and the pairing.',
    ),
    checkAtMost(
      'Rayleigh quotients',
      maxAbs(defects),
      1e-5,
      "How far the frequencies are from their shapes' quotients in the updated K.",
      'The model is too stiff for this precision.',
    ),
  ];
  if (!correlation) return checks;
  const { sensors, pairs, testShapes } = correlation;
  const mac = macMatrix(testShapes, atSensors(sensors, shapes));
  const unlikeness = maximum(pairs.map(({ test }, k) => 1 - entry(mac, test, k)));
  return [
    ...checks,
    checkAtMost(
      'Unlikeness of shapes',
      unlikeness,
      MOST_UNLIKENESS,
      'One less the least MAC after the update. The shapes were not fitted.',
      'Modes may have changed places: correlate the updated model.',
    ),
  ];
}
