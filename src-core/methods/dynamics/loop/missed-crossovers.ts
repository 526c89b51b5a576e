/**
 * A second search for crossovers, on the grid of a Bode plot, which owes nothing to the first one's
 * candidates.
 */
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import { automaticRange, responseOnGrid, type GridResponse } from '../frequency/grid';
import { endCrossovers, locateCrossover, signChanges, type CrossoverKind, type SignChange } from './crossover-search';
import { NEARLY_NYQUIST } from './crossovers';
import type { LoopPlant } from './open-loop';

/** Enough to meet the peaks of a few dozen modes, and quick beside the first search. */
const GRID_POINTS = 1000;
/** The grid reaches this factor beyond the plot's range on each side. */
const OVERHANG = 1e3;

/** Remembered for as long as the loop lasts, since several checks scan it. */
export const wideBodeGrid = keptWith((loop: LoopPlant): GridResponse => {
  const [from, to] = automaticRange(loop);
  const top = to * (loop.dt ? NEARLY_NYQUIST : OVERHANG);
  return responseOnGrid(loop, [from / OVERHANG, top], GRID_POINTS);
});

/** How many crossovers of that search are not among the `listed` frequencies. */
export function countMissedCrossovers(loop: LoopPlant, kind: CrossoverKind, listed: readonly number[]): number {
  const isListed = ({ left, right }: SignChange): boolean =>
    listed.some((w) => w >= left.frequency && w <= right.frequency);
  const unlisted = signChanges(loop, kind, wideBodeGrid(loop).frequencies)
    .filter((change) => !isListed(change))
    .flatMap((change) => locateCrossover(loop, kind, change) ?? []);
  if (kind === 'gain') return unlisted.length;
  const negative = unlisted.filter(({ value }) => Math.abs(complex.angle(value)) > Math.PI / 2);
  const atEnds = endCrossovers(loop).filter(({ frequency }) => !listed.includes(frequency));
  return negative.length + atEnds.length;
}
