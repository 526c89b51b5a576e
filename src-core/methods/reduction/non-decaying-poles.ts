/**
 * Which poles a reduction must keep because they do not decay. A model that `isStable` has none. In
 * any other, a pole just inside the boundary is kept only if rounding could have put it there, as
 * it does with half of a rigid-body pair; a slow pole beside an integrator is not. O(n³) for each
 * such pole.
 */
import * as complex from '../../linalg/complex';
import * as complexMatrix from '../../linalg/complex-matrix';
import { eigenvalues } from '../../linalg/eigen';
import { factorComplexLU } from '../../linalg/lu';
import { oneNorm, shift } from '../../linalg/matrix';
import { mapEntries } from '../../linalg/operations';
import { multiply } from '../../linalg/product';
import type { Complex, Matrix } from '../../linalg/types';
import { allFinite, maximum, sortedIndices } from '../../linalg/vector';
import { PRECISE_ORDER } from '../../numerics/precise/matrix';
import {
  instability,
  isNumericalPole,
  isStable,
  MAX_SAMPLED_GAP,
  nearestOnBoundary,
  POLE_ROUNDING,
} from '../dynamics/roots/poles';

/** Of |A|: rounding scatters even a triple pole by less. */
const SCATTER = 2e-5;
/** Once this many poles have proved to decay, those further inside are not tested. */
const MAX_DECAYING = 6;

/**
 * True if rounding each entry of A at its own size can make s a pole, which is the same in any
 * units. Rump, "Ill-conditioned matrices are componentwise near to singularity", 1999.
 */
function isEntrywisePole(A: Matrix, s: Complex): boolean {
  const factors = factorComplexLU(complexMatrix.shift(A, complex.scale(s, -1)));
  if (factors.singular) return true;
  const inverse = complexMatrix.moduli(factors.solve(complexMatrix.identity(A.rows)));
  const growth = multiply(inverse, shift(mapEntries(A, Math.abs), complex.abs(s)));
  return !allFinite(growth.data) || POLE_ROUNDING * maximum(eigenvalues(growth).map(complex.abs)) >= 1;
}

/** A pair that was split across the boundary before it came here is still one double pole. */
function hasMirrorImage(pole: Complex, poles: readonly Complex[], dt?: number): boolean {
  const gap = -instability(pole, dt);
  return poles.some((other) => instability(other, dt) > gap / 2 && complex.distance(other, pole) < 3 * gap);
}

/** Whether rounding can have moved this pole off the boundary, as half of a double one. */
function isSplitOff(A: Matrix, pole: Complex, poles: readonly Complex[], dt?: number): boolean {
  const onBoundary = nearestOnBoundary(pole, dt);
  if (!isNumericalPole(A, onBoundary)) return false;
  if (hasMirrorImage(pole, poles, dt)) return true;
  const halfway = complex.scale(complex.add(pole, onBoundary), 0.5);
  return isNumericalPole(A, halfway) && (A.rows > PRECISE_ORDER || isEntrywisePole(A, halfway));
}

/** One answer for each of the `poles` of the balanced A. A small model's must be accurate. */
export function nonDecayingPoles(A: Matrix, poles: readonly Complex[], dt?: number): boolean[] {
  if (isStable(A, poles, dt)) return poles.map(() => false);
  const size = oneNorm(A);
  const rounding = POLE_ROUNDING * size * (A.rows <= PRECISE_ORDER ? 1 : A.rows);
  const widestGap = Math.min(SCATTER * size, dt ? MAX_SAMPLED_GAP : Infinity);
  const gaps = poles.map((pole) => -instability(pole, dt));
  const isKept = gaps.map((gap) => gap <= rounding);
  let decaying = 0;
  for (const k of sortedIndices(gaps)) {
    if (gaps[k] > widestGap || decaying === MAX_DECAYING) break;
    if (isKept[k] || poles[k].im < 0) continue;
    isKept[k] = isSplitOff(A, poles[k], poles, dt);
    if (!isKept[k]) decaying++;
  }
  return isKept;
}
