/** How many parameters a test determines, and how well a model's shapes meet the test's. */
import { RANK_TOLERANCE } from '../../../analyses/shared/identification/warnings';
import { column, entry, scaleSides } from '../../../linalg/matrix';
import { rankAbove, singularValues } from '../../../linalg/svd';
import type { Matrix } from '../../../linalg/types';
import { indices, maximum, norm } from '../../../linalg/vector';
import { macMatrix } from '../assurance';
import type { Correlation } from '../correlation/correlation';
import { atSensors } from '../correlation/sensors';

/** The sensitivities of the relative errors, with columns of length 1. */
export function unitJacobian(sensitivity: Matrix, measured: Float64Array, scales: Float64Array): Matrix {
  const weights = measured.map((omega) => 1 / omega);
  const J = scaleSides(weights, sensitivity, scales);
  const lengths = indices(J.cols).map((j) => norm(column(J, j)));
  // A column that is only rounding must not be scaled up into information.
  const factors = lengths.map((length) => (length > 1e-14 * maximum(lengths) ? 1 / length : 0));
  return scaleSides(null, J, factors);
}

export function rankOf(sensitivity: Matrix, measured: Float64Array, scales: Float64Array): number {
  const values = singularValues(unitJacobian(sensitivity, measured, scales));
  return rankAbove(values, RANK_TOLERANCE * values[0]);
}

/** One less the least MAC between a measured shape and its partner among `shapes`, which has a column a pair. */
export function unlikenessOf({ sensors, pairs, testShapes }: Correlation, shapes: Matrix): number {
  const mac = macMatrix(testShapes, atSensors(sensors, shapes));
  return maximum(pairs.map(({ test }, k) => 1 - entry(mac, test, k)));
}
