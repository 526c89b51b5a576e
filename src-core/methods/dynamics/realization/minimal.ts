/**
 * Which modes the inputs reach and the outputs see, by the orthogonal staircase. Balance the system
 * first. O(n³).
 */
import { eigenvalues } from '../../../linalg/eigen';
import { oneNorm, zeros } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { dual, type System } from '../../../models/system';
import { boundedResponse } from '../frequency/bounded';
import { probePoints } from '../frequency/probes';
import { responseGap, type PointResponse } from '../frequency/response-gap';
import { project } from '../norms/balancing';
import { scaleSignals } from '../roots/zeros';
import { reachedSubspace } from './repeated-modes';

/** Ranks are judged relative to |A|. */
export const RANK_TOLERANCE = 1e-10;

/** A system, and the same with its inputs and outputs scaled to the size of A, on which ranks are judged. */
interface ScaledPair {
  own: System;
  scaled: System;
}

function controllablePart(pair: ScaledPair, tolerance: number, size: number): ScaledPair {
  const V = reachedSubspace(pair.scaled.A, pair.scaled.B, tolerance, size).basis;
  return V.cols === V.rows ? pair : { own: project(pair.own, V, V), scaled: project(pair.scaled, V, V) };
}

/** The controllable and observable part. A system that is minimal keeps its states. */
export function minimalRealization(system: System, tolerance: number = RANK_TOLERANCE): System {
  const size = oneNorm(system.A) || 1;
  // The signals are scaled once, at the start: scaling what the first step leaves would blow its rounding errors up.
  const scaled = scaleSignals({ ...system, D: zeros(system.D.rows, system.D.cols) }, size);
  const reached = controllablePart({ own: system, scaled }, tolerance, size);
  const seen = controllablePart({ own: dual(reached.own), scaled: dual(reached.scaled) }, tolerance, size);
  return dual(seen.own);
}

/** Where the usual tolerance drops a state that the response needs, these are tried in turn. */
export const FALLING_TOLERANCES = [RANK_TOLERANCE, 1e-12, 1e-14, 1e-16];
/**
 * A state that is dropped in error changes the response by far more, and the rounding of a
 * projection by less.
 */
const SAME_RESPONSE = 1e-4;

/**
 * The minimal realisation, tested against the response: in a stiff model a slow state can pass for
 * a hidden one.
 */
export function essentialRealization(system: System, poles: readonly Complex[] = eigenvalues(system.A)): System {
  const points = probePoints(poles, system.dt, { below: 31 });
  const wanted: PointResponse = (s) => boundedResponse(system, s);
  for (const tolerance of FALLING_TOLERANCES) {
    const minimal = minimalRealization(system, tolerance);
    if (minimal.A.rows === system.A.rows) break;
    if (responseGap(points, (s) => boundedResponse(minimal, s), wanted) <= SAME_RESPONSE) return minimal;
  }
  return system;
}
