/** The loop that a gain closes: its matrix, and where its poles go if the plant is slightly off. */
import type { Context } from '../../base/context';
import * as complex from '../../linalg/complex';
import { eigenvalues } from '../../linalg/eigen';
import { scaleSides, subtract } from '../../linalg/matrix';
import { mapEntries } from '../../linalg/operations';
import { multiply } from '../../linalg/product';
import type { Complex, Matrix } from '../../linalg/types';
import { indexOfMaximum, indices, vectorOf } from '../../linalg/vector';
import { instability } from '../dynamics/roots/poles';
import { POLE_TOLERANCE } from './poles';

/** The plant x' = Ax + Bu with the gain of u = -Kx. */
export interface FeedbackLoop {
  A: Matrix;
  B: Matrix;
  K: Matrix;
}

/** A - BK, for u = -Kx. */
export function closeLoop(A: Matrix, B: Matrix, K: Matrix): Matrix {
  return subtract(A, multiply(B, K));
}

/** The pole that grows fastest; undefined if none grows by more than a pole's own tolerance. */
export function fastestGrowingPole(poles: readonly Complex[], dt?: number): Complex | undefined {
  const growth = (pole: Complex): number => instability(pole, dt);
  const margin = (pole: Complex): number => POLE_TOLERANCE * Math.max(1, complex.abs(pole));
  const growing = poles.filter((pole) => growth(pole) > margin(pole));
  return growing.length > 0 ? growing[indexOfMaximum(growing.map(growth))] : undefined;
}

/**
 * The closed-loop poles of `count` random plants under the same gain, in one list. Each row of A
 * and each entry of B is off by up to the share `error` of itself. Errors in single entries of A
 * would break the near cancellation within a stiffness matrix, as no real error in a structure
 * does. O(n³) a plant.
 */
export function polesOfPerturbedPlants(
  { A, B, K }: FeedbackLoop,
  error: number,
  count: number,
  { random, progress }: Context,
): Complex[] {
  const factor = (): number => 1 + error * (2 * random.uniform() - 1);
  return indices(count).flatMap((k) => {
    progress(k / count, 'Trying small plant errors');
    const perturbedA = scaleSides(vectorOf(A.rows, factor), A, null);
    const perturbedB = mapEntries(B, (value) => value * factor());
    return eigenvalues(closeLoop(perturbedA, perturbedB, K));
  });
}
