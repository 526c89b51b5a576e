/**
 * The model as a matrix polynomial whose eigenvalues are its poles, and the repair of poles that
 * rounding has split.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { combination } from '../../../linalg/operations';
import * as sparse from '../../../linalg/sparse/matrix';
import type { RealMatrix } from '../../../linalg/types';
import type { SecondOrderModel } from '../../../models/second-order';
import type { StateSpaceModel } from '../../../models/state-space';
import { nullVectorAt } from '../../../numerics/null-vector';
import { mergeEigenvalues } from '../roots/system-poles';
import type { ModeSet } from './mode-set';

/** P₀, P₁, ... of P(s) = sE - A, or of K + sC + s²M. */
export function coefficientsOf(model: StateSpaceModel | SecondOrderModel): RealMatrix[] {
  if (model.kind === 'second-order') return [model.K, model.C ?? sparse.empty(model.K.rows), model.M];
  return [combination([-1, model.A]), model.E ?? sparse.identity(model.A.rows)];
}

/**
 * A defective pole is listed as often as it occurs, each time with its one shape. `set` holds both
 * poles of each pair.
 */
export function withMultiplePolesMerged(set: ModeSet, model: StateSpaceModel | SecondOrderModel, dt?: number): ModeSet {
  const coefficients = coefficientsOf(model).map(sparse.toDense);
  const poles = mergeEigenvalues(coefficients, set.poles, dt);
  const shapes = complexMatrix.copy(set.shapes!);
  poles.forEach((pole, j) => {
    const hasMoved = complex.distance(pole, set.poles[j]) > 0;
    const shape = hasMoved && pole.im >= 0 ? nullVectorAt(coefficients, pole) : null;
    if (!shape) return;
    complexMatrix.column(shapes, j).re.set(shape.re);
    complexMatrix.column(shapes, j).im.set(shape.im);
  });
  return { ...set, poles, shapes };
}
