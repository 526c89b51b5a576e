/** A second search for crossovers, on the grid of a Bode plot, which owes nothing to the first one's candidates. */
import { keptWith } from '../../../base/lazy';
import * as complex from '../../../linalg/complex';
import { maximum, minimum } from '../../../linalg/vector';
import { automaticRange, automaticSweep, type Sweep } from '../frequency/grid';
import { crossoverBetween, endCrossovers, PHASE_SIDE, scanningEvaluator, signChanges, type Side } from './crossovers';
import type { Loop } from './open-loop';

const GRID_POINTS = 1000;
/** The grid reaches this factor beyond the plot's range on each side. */
const OVERHANG = 1e3;

export const bodeSweep = keptWith((loop: Loop): Sweep => {
  const roots = [{ ...loop.factored(), originRadius: 0 }];
  const [from, to] = automaticRange(roots, loop.dt);
  const range: [number, number] = [from / OVERHANG, loop.dt ? to * (1 - 1e-9) : to * OVERHANG];
  return automaticSweep(scanningEvaluator(loop), range, roots, loop.dt, GRID_POINTS);
});

/** How many crossovers of that search are not among the `listed` frequencies. */
export function countMissed(loop: Loop, side: Side, listed: readonly number[]): number {
  const isListed = (ends: number[]): boolean => listed.some((w) => w >= minimum(ends) && w <= maximum(ends));
  const inner = signChanges(loop, side, Array.from(bodeSweep(loop).frequencies))
    .filter((change) => !isListed(change.map(({ frequency }) => frequency)))
    .flatMap((change) => crossoverBetween(loop, side, change) ?? []);
  if (side !== PHASE_SIDE) return inner.length;
  const ends = endCrossovers(loop).filter(({ frequency }) => !listed.includes(frequency));
  return ends.length + inner.filter(({ value }) => Math.abs(complex.angle(value)) > Math.PI / 2).length;
}
