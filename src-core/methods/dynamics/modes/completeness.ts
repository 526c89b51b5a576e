/** Tests that a list of modes lacks none, and that its poles are more than rounding. */
import * as complex from '../../../linalg/complex';
import { logDeterminant } from '../../../linalg/determinant';
import { mapEntries } from '../../../linalg/operations';
import { toDense } from '../../../linalg/sparse/matrix';
import { EPSILON, type Complex, type Matrix } from '../../../linalg/types';
import { indices, maximum, minimum } from '../../../linalg/vector';
import { fractions } from '../../../models/transfer-function';
import { characteristicMatrix, matrixPolynomialAt } from '../../../numerics/null-vector';
import { rootUncertainties } from '../../../numerics/roots/polynomial-roots';
import { sampleTimeOf, type DynamicModel } from '../dynamic-model';
import { probePoints } from '../frequency/probes';
import { logProduct } from '../roots/factored';
import { withConjugates } from '../roots/poles';
import { denseModes } from './dense';
import { stateMatrixOf } from './first-order';
import { coefficientsOf } from './multiple-poles';

/** Up to this order a model is solved at every probe, and a second time for its sensitivity. */
const SMALL_ORDER = 60;

function denseCoefficients(model: DynamicModel): Matrix[] {
  if (model.kind !== 'transfer-function') return coefficientsOf(model).map(toDense);
  return characteristicMatrix(stateMatrixOf(model));
}

/** Moves a number by one rounding, up or down as its own digits say, so that equal entries stay equal. */
const movedByRounding = (value: number): number =>
  value * (1 + EPSILON * Math.sign(Math.sin(1e3 * Math.log(Math.abs(value) || 1))));

/**
 * How much det P(s)/Π(s - pole) varies across the poles' band, relatively. It is constant if
 * `poles` are all the modes, each pair by its upper pole. A rigid-body mode is listed once, and may
 * count once or twice. O(n³) a point.
 */
export function determinantSpread(model: DynamicModel, poles: Complex[], rigidBodyModes: number): number {
  const dt = sampleTimeOf(model);
  const coefficients = denseCoefficients(model);
  const all = probePoints(poles, dt, { above: dt ? Infinity : 100 });
  const points = coefficients[0].rows <= SMALL_ORDER ? all : [all[all.length >> 1], all[all.length - 1]];
  const logQuotients = points.map((s) => {
    const logOfDeterminant = logDeterminant(matrixPolynomialAt(coefficients, s));
    return complex.subtract(logOfDeterminant, logProduct(s, withConjugates(poles)));
  });
  function spread(doublePoles: number): number {
    const logs = points.map((s, k) => complex.subtract(logQuotients[k], complex.scale(complex.log(s), doublePoles)));
    const ratios = logs.map((log) => complex.exp(complex.subtract(log, logs[0])));
    return maximum(ratios.map((ratio) => complex.distance(ratio, complex.of(1))));
  }
  return minimum(indices(Math.max(0, rigidBodyModes) + 1).map(spread));
}

/** How far rounding of the model's numbers moves each pole; undefined where that is too dear to find. */
export function poleUncertainties(model: DynamicModel, poles: Complex[]): number[] | undefined {
  if (model.kind === 'transfer-function') {
    const entries = fractions(model).flat();
    return entries.length === 1 ? rootUncertainties(entries[0].den, poles, Boolean(model.dt)) : undefined;
  }
  if (model.kind === 'second-order' || model.A.rows > SMALL_ORDER) return undefined;
  const moved = denseModes({ ...model, A: mapEntries(model.A, movedByRounding) }).poles;
  return poles.map((pole) => minimum(moved.map((other) => complex.distance(pole, other))));
}
