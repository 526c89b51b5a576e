/** The intervals of gain on which a loop is stable. Stability changes only at a crossing, so one test an interval decides. */
import * as complex from '../../../linalg/complex';
import { sum } from '../../../linalg/vector';
import { probePoints } from '../frequency/probes';
import { isClosedLoopStable } from '../loop/closed-loop';
import type { Loop } from '../loop/open-loop';
import { logValueAt } from '../roots/factored';

/**
 * The gain that makes |kL| about 1 across the poles' band. A far smaller one leaves an integrator within rounding of the
 * boundary, and a far larger one drowns the slow poles in the rounding of the fast.
 */
function typicalGain(loop: Loop): number {
  const form = loop.factored();
  const levels = probePoints(form.poles, loop.dt, 1)
    .map((s) => logValueAt(form, s).re)
    .filter(Number.isFinite);
  return complex.exp(complex.of(-sum(levels.slice(0, 3)) / (levels.slice(0, 3).length || 1))).re;
}

/** `bounds` are the gains at which a pole meets the boundary or passes through infinity. */
export function stableIntervals(loop: Loop, bounds: number[]): [number, number][] {
  const edges = [0, ...bounds.filter(Number.isFinite).sort((a, b) => a - b), Infinity].filter(
    (gain, k, all) => k === 0 || gain > all[k - 1] * (1 + 1e-9),
  );
  const typical = typicalGain(loop);
  const inside = ([from, to]: [number, number]): number =>
    to < 4 * from ? Math.sqrt(from * to) : Math.min(Math.max(typical, 2 * from), to / 2);
  return edges
    .slice(1)
    .map((to, k): [number, number] => [edges[k], to])
    .filter((interval) => isClosedLoopStable(loop, inside(interval)));
}
