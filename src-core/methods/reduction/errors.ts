/**
 * How far a reduced model is from the stable part that it stands for. Both norms are those of the
 * error system itself.
 */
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
import { continuousPole, instability, naturalFrequency, nyquistFrequency } from '../dynamics/roots/poles';
import { accurateSchur } from './accurate-schur';
import type { StableSplit } from './stable-split';

export interface ReductionErrors {
  hinfError: number;
  h2Error: number;
  /** Where the H∞ error is reached. */
  frequency: number;
  /** Of the reduced model. */
  poles: Complex[];
}

/** A fiftieth of the 0.1 % to which the errors are promised. */
const TOLERANCE = 2e-5;

/** With B and C of like size. One factor on all states leaves A alone. */
function evened(system: System): System {
  const factor = powerOfTwo(Math.sqrt(frobeniusNorm(system.C)) / Math.sqrt(frobeniusNorm(system.B)));
  return { ...system, B: scale(system.B, factor), C: scale(system.C, 1 / factor) };
}

/**
 * If one model's B were far smaller than the other's, its states would vanish from the joint
 * Gramian as rounding.
 */
const errorSystem = (full: System, reduced: System): System => difference(evened(full), evened(reduced));

/** Between the resonances the error is smooth, so a coarse grid will do. */
const GRID_POINTS = 40;

/** Zero, each resonance, and a grid across the poles. */
export function testFrequencies(poles: readonly Complex[], dt?: number): number[] {
  const top = nyquistFrequency(dt);
  const speeds = poles.map((pole) => Math.min(naturalFrequency(pole, dt), top)).filter((speed) => speed > 0);
  if (speeds.length === 0) return [0];
  const grid = geomspace(minimum(speeds) / 3, Math.min(3 * maximum(speeds), top), GRID_POINTS);
  return [0, ...grid, ...poles.filter(({ im }) => im > 0).map((pole) => continuousPole(pole, dt).im)];
}

/**
 * For an error system so stiff that the level sets take a slow pole for an undamped one, as when a
 * near tie leaves balanced-dc with a very fast pole: local searches from each resonance and a grid.
 */
function peakBySearch(error: System, poles: readonly Complex[]): Peak {
  const evaluate = hessenbergEvaluator(error);
  const found = highestPeak(
    (frequencies) => gainsAt(evaluate, frequencies, error.dt),
    testFrequencies(poles, error.dt),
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
export function h2ErrorByObservability(full: System, schur: Schur, reduced: System, reducedSchur: Schur): number {
  return h2NormByObservability(errorSystem(full, reduced), jointSchur(schur, reducedSchur));
}

/**
 * Infinite if the reduced model is not stable. An error below the rounding of the response is not
 * certified.
 */
export function reductionErrors(split: StableSplit, reduced: System): ReductionErrors {
  const small = accurateSchur(reduced);
  const poles = small.schur.values;
  if (poles.some((pole) => instability(pole, split.stable.dt) >= 0)) {
    return { hinfError: Infinity, h2Error: Infinity, frequency: 0, poles };
  }
  const error = errorSystem(split.stable, small.system);
  const joint = jointSchur(split.schur, small.schur);
  const balancing = balanceGramians(error, joint);
  const certified = peakGain(error, { poles: joint.values, balancing, tolerance: TOLERANCE, noise: split.noise() });
  const { gain, frequency } = certified.gain < Infinity ? certified : peakBySearch(error, joint.values);
  return { hinfError: gain, h2Error: h2Norm(error, balancing.controllabilityFactor), frequency, poles };
}
