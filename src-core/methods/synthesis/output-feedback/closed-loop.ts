/** The loop that an output gain closes, and how far its poles are from the wanted ones. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { eigenvalues } from '../../../linalg/eigen';
import { factorComplexLU } from '../../../linalg/lu';
import { scale } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { maximum, sum } from '../../../linalg/vector';
import { balanceSystem, type System } from '../../../models/system';
import { probesFor, spectrumMiss } from '../../../numerics/characteristic';
import { feedback, staticGain } from '../../dynamics/interconnection/interconnect';
import { partnersOf } from '../../placement/poles';

/** A pole at rest has no size of its own, so none counts as smaller than this share of the mean. */
const MIN_POLE_SIZE = 0.01;

/** The plant under u = -Ky + r. */
export function closeOutputLoop(plant: System, K: Matrix): System {
  return feedback(plant, staticGain(scale(K, -1)));
}

/** Where a pole is at rest, s = 0 or z = 1, and the least distance from there that counts. */
function poleScale(wanted: readonly Complex[], { A, dt }: System): { rest: number; floor: number } {
  const rest = dt ? 1 : 0;
  const meanDistance = (poles: readonly Complex[]): number =>
    sum(poles.map((pole) => complex.distance(pole, complex.of(rest)))) / poles.length;
  const typical = meanDistance(wanted) || meanDistance(eigenvalues(A)) || 1;
  return { rest, floor: MIN_POLE_SIZE * typical };
}

/** The largest miss of a pole over its distance from s = 0 or z = 1, which no unit of time changes. */
export function relativePoleError(achieved: readonly Complex[], wanted: readonly Complex[], system: System): number {
  const { rest, floor } = poleScale(wanted, system);
  const misses = partnersOf(wanted, achieved).map((pole, k) => {
    const size = Math.max(complex.distance(wanted[k], complex.of(rest)), floor);
    return complex.distance(pole, wanted[k]) / size;
  });
  return maximum(misses);
}

/**
 * Gives, for a real or complex gain, the relative miss of the wanted characteristic polynomial. It
 * comes from determinants of A - B(I + KD)⁻¹KC near the poles, with no eigenvalue solver, and is
 * infinite for a singular loop.
 */
export function characteristicMiss(plant: System, wanted: readonly Complex[]): (K: Dense) => number {
  const balanced = balanceSystem(plant);
  const { A, B, C, D } = balanced;
  const { rest, floor } = poleScale(wanted, balanced);
  const probes = probesFor(wanted, floor, rest);
  return (K) => {
    const loop = factorComplexLU(complexMatrix.shift(complexMatrix.multiply(K, D), complex.of(1)));
    if (loop.singular) return Infinity;
    const closed = complexMatrix.subtract(A, complexMatrix.multiply(B, loop.solve(K), C));
    return spectrumMiss(closed, wanted, probes);
  };
}
