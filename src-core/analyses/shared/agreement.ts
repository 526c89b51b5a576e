/** Compares a model with what it should be, at a few points of the complex plane. */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import type { Complex } from '../../linalg/types';
import { geomspace, maximum, minimum } from '../../linalg/vector';
import { valueAt } from '../../numerics/frequency/evaluator';
import { createPlant, type DynamicModel } from '../../numerics/frequency/plant';
import { naturalFrequency } from '../../numerics/poles';

/** Points over the poles' band, a little to the unstable side so that they miss undamped modes. */
export function testPoints(poles: readonly Complex[], dt?: number): Complex[] {
  const sizes = poles.map((pole) => naturalFrequency(pole, dt)).filter(Number.isFinite);
  const top = Math.min(maximum([0, ...sizes]) || 1, dt ? 2 / dt : Infinity);
  const bottom = Math.min(top / 2, minimum(sizes.filter((size) => size > 1e-6 * top)));
  return Array.from(geomspace(0.83 * bottom, 1.19 * top, 4), (size) => {
    const s = complex.polar(size, 1.43);
    return dt ? complex.exp(complex.scale(s, dt)) : s;
  });
}

/** The model's transfer matrix, solved afresh at each point. */
export function transferOf(model: DynamicModel): (s: Complex) => complexMatrix.Dense {
  const evaluate = createPlant(model).direct();
  return (s) => valueAt(evaluate, s);
}

/** The largest difference, relative to the largest wanted value. */
export function disagreement(
  points: readonly Complex[],
  got: (s: Complex) => complexMatrix.Dense,
  wanted: (s: Complex) => complexMatrix.Dense,
): number {
  const values = points.map((s) => complexMatrix.from(wanted(s)));
  const gap = maximum(points.map((s, k) => complexMatrix.frobeniusNorm(complexMatrix.subtract(got(s), values[k]))));
  return gap === 0 ? 0 : gap / maximum(values.map(complexMatrix.frobeniusNorm));
}
