/**
 * The intervals of gain on which a loop is stable. Stability changes only at a crossing, so one
 * test an interval decides.
 */
import { sum } from '../../../linalg/vector';
import { probePoints } from '../frequency/probes';
import { isClosedLoopStable } from '../loop/closed-loop';
import type { OpenLoop } from '../loop/open-loop';
import { logValueAt } from '../roots/factored';

/** Bounds nearer to each other than this, relatively, are one. */
const SAME_GAIN = 1e-9;

/**
 * The gain that makes |kL| about 1 at the slow end of the poles' band. A far smaller one leaves an
 * integrator within rounding of the boundary, and a far larger one drowns the slow poles in the
 * rounding of the fast.
 */
function typicalGain(loop: OpenLoop): number {
  const form = loop.factored();
  const logGains = probePoints(form.poles, loop.dt, { above: 1 })
    .map((s) => logValueAt(form, s).re)
    .filter(Number.isFinite)
    .slice(0, 3);
  return Math.exp(-sum(logGains) / (logGains.length || 1));
}

/** A gain well inside an interval, and otherwise as near as may be to the typical one. */
function testGain(from: number, to: number, typical: number): number {
  if (to < 4 * from) return Math.sqrt(from * to);
  return Math.min(Math.max(typical, 2 * from), to / 2);
}

/** `bounds` are the gains at which a pole meets the boundary or passes through infinity. */
export function stableIntervals(loop: OpenLoop, bounds: number[]): [from: number, to: number][] {
  const rising = [0, ...bounds.filter(Number.isFinite).sort((a, b) => a - b), Infinity];
  const edges = rising.filter((gain, k) => k === 0 || gain > rising[k - 1] * (1 + SAME_GAIN));
  const typical = typicalGain(loop);
  return edges
    .slice(1)
    .map((to, k): [number, number] => [edges[k], to])
    .filter(([from, to]) => isClosedLoopStable(loop, testGain(from, to, typical)));
}
