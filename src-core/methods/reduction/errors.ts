/** How far a reduced model is from the stable part that it stands for. Both norms are those of the error system itself. */
import { powerOfTwo } from '../../linalg/balance';
import { blockDiagonal, frobeniusNorm, scale } from '../../linalg/matrix';
import type { Schur } from '../../linalg/schur';
import { twoNorm } from '../../linalg/svd';
import type { Complex } from '../../linalg/types';
import { geomspace, maximum, minimum } from '../../linalg/vector';
import type { System } from '../../models/system';
import { hessenbergEvaluator } from '../dynamics/frequency/condensed-forms';
import { difference } from '../dynamics/interconnection/interconnect';
import { balanceGramians } from '../dynamics/norms/balancing';
import { h2Norm, h2NormByObservability } from '../dynamics/norms/gramians';
import { gainsAt, highestPeak, type Peak } from '../dynamics/norms/level-sets';
import { peakGain } from '../dynamics/norms/peak-gain';
import { continuousPole, instability, naturalFrequency } from '../dynamics/roots/poles';
import { settledStates } from './accurate-schur';

export interface Errors {
  hinfError: number;
  h2Error: number;
  /** Where the H∞ error is reached. */
  frequency: number;
  poles: Complex[];
}

/** A fiftieth of the 0.1 % to which the errors are promised. */
const TOLERANCE = 2e-5;

/** With B and C of like size. One factor on all states leaves A alone. */
function evened(system: System): System {
  const factor = powerOfTwo(Math.sqrt(frobeniusNorm(system.C)) / Math.sqrt(frobeniusNorm(system.B)));
  return { ...system, B: scale(system.B, factor), C: scale(system.C, 1 / factor) };
}

/** If one model's B were far smaller than the other's, its states would vanish from the joint Gramian as rounding. */
const errorSystem = (full: System, reduced: System): System => difference(evened(full), evened(reduced));

const GRID_POINTS = 40;

/** Zero, each resonance, and a grid across the poles. */
export function telltaleFrequencies(poles: readonly Complex[], dt?: number): number[] {
  const top = dt ? Math.PI / dt : Infinity;
  const speeds = poles.map((pole) => Math.min(naturalFrequency(pole, dt), top)).filter((speed) => speed > 0);
  if (speeds.length === 0) return [0];
  const grid = geomspace(minimum(speeds) / 3, Math.min(3 * maximum(speeds), top), GRID_POINTS);
  return [0, ...grid, ...poles.filter(({ im }) => im > 0).map((pole) => continuousPole(pole, dt).im)];
}

/**
 * For an error system so stiff that the level sets take a slow pole for an undamped one, as when a near tie leaves
 * balanced-dc with a very fast pole: local searches from each resonance and a grid.
 */
function peakBySearch(error: System, poles: readonly Complex[]): Peak {
  const evaluate = hessenbergEvaluator(error);
  const found = highestPeak(
    (frequencies) => gainsAt(evaluate, frequencies, error.dt),
    telltaleFrequencies(poles, error.dt),
  );
  const atInfinity = error.dt ? 0 : twoNorm(error.D);
  return atInfinity > found.gain ? { gain: atInfinity, frequency: Infinity } : found;
}

function jointSchur(first: Schur, second: Schur): Schur {
  return {
    T: blockDiagonal(first.T, second.T),
    Z: blockDiagonal(first.Z, second.Z),
    values: [...first.values, ...second.values],
  };
}

/** The H2 error by the Gramian that `reductionErrors` does not take it from. */
export function h2ErrorBySight(full: System, schur: Schur, reduced: System, reducedSchur: Schur): number {
  return h2NormByObservability(errorSystem(full, reduced), jointSchur(schur, reducedSchur));
}

/** Infinite if the reduced model is not stable. An error below `noise` is not certified. */
export function reductionErrors(full: System, schur: Schur, reduced: System, noise: number): Errors {
  const { system: small, schur: smallSchur } = settledStates(reduced);
  const poles = smallSchur.values;
  if (poles.some((pole) => instability(pole, full.dt) >= 0))
    return { hinfError: Infinity, h2Error: Infinity, frequency: 0, poles };
  const error = errorSystem(full, small);
  const joint = jointSchur(schur, smallSchur);
  const balancing = balanceGramians(error, joint);
  const certified = peakGain(error, {
    poles: joint.values,
    balancing,
    tolerance: TOLERANCE,
    noise,
  });
  const { gain, frequency } = certified.gain < Infinity ? certified : peakBySearch(error, joint.values);
  return { hinfError: gain, h2Error: h2Norm(error, balancing.controllabilityFactor), frequency, poles };
}
