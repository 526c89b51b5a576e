/** Second opinions on a ring's eigenvalues and bands. */
import { bandCounter } from '../../../linalg/band-inertia';
import { row } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { sum } from '../../../linalg/vector';
import { COUNTING_BUDGET, countMisplaced, spreadPlaces } from '../confirm-places';
import type { EigenvalueRange } from '../selection';
import type { RingMethod } from './spectrum';
import { eliminationCount, pivotedCount } from './sturm';
import { floquetMatrix, type SymmetricRing } from './symmetric-form';

/**
 * The operations for each station that confirming one eigenvalue takes: on the ring, and on its
 * real Floquet form.
 */
const COST_PER_STATION = { ring: 60, floquet: 400 };

/** The sum of all eigenvalues, at any phase. */
export function ringTrace({ given }: SymmetricRing): number {
  return sum(given.a.map((stiffness, k) => stiffness / given.mass[k]));
}

/** By the safest count that `method` did not use itself. */
export function countMisplacedInRing(
  { ring, size }: SymmetricRing,
  eigenvalues: Float64Array,
  range: EigenvalueRange,
  method: RingMethod,
): number {
  const countBelow = method === 'sturm-pivoted' ? eliminationCount(ring) : pivotedCount(ring);
  const affordable = COUNTING_BUDGET / (COST_PER_STATION.ring * ring.a.length);
  return countMisplaced(eigenvalues, { ...range, size }, (x) => countBelow(x / size), affordable);
}

/** At as many of the phases as the budget allows. */
export function countMisplacedInBands(
  { ring, size }: SymmetricRing,
  bands: Matrix,
  phases: Float64Array,
  range: EigenvalueRange,
): number {
  if (bands.rows !== phases.length) return Math.abs(bands.rows - phases.length) * range.count;
  const affordable = COUNTING_BUDGET / (COST_PER_STATION.floquet * ring.a.length);
  const tested = spreadPlaces(phases.length, affordable / range.count);
  const misplaced = tested.map((k) => {
    const twiceBelow = bandCounter(floquetMatrix(ring, phases[k]));
    return countMisplaced(
      row(bands, k),
      { ...range, size },
      (x) => twiceBelow(x / size) / 2,
      affordable / tested.length,
    );
  });
  return sum(misplaced);
}
