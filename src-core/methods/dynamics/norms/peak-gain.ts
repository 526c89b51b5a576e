/**
 * The L∞ norm of a real system: its peak gain over all frequencies, which for a stable system is
 * the H∞ norm. Bruinsma and Steinbuch, "A fast algorithm to compute the H∞-norm of a transfer
 * function matrix", 1990. Each peak found is polished by a local search, so one or two eigenvalue
 * problems of order 2n usually do.
 *
 * The system must be balanced. The gain is within a relative 2e-9 of the true peak, unless another
 * tolerance is given, and is infinite if the inputs and outputs see a pole on the stability
 * boundary. Refuses after 50 levels.
 */
import { refuse } from '../../../base/errors';
import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import { twoNorm } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { geomspace, maximum, sortedIndices } from '../../../linalg/vector';
import type { System } from '../../../models/system';
import { toContinuous, unwarp } from '../discretization/bilinear';
import { hessenbergEvaluator } from '../frequency/condensed-forms';
import { essentialRealization } from '../realization/minimal';
import { continuousPole, findBoundaryPole, instability, naturalFrequency, nyquistFrequency } from '../roots/poles';
import { balanceGramians, type Balancing } from './balancing';
import {
  gainsAt,
  highestPeak,
  isClearlyHigher,
  levelCandidates,
  withMidpoints,
  type GainFunction,
  type Peak,
} from './level-sets';

export interface PeakSettings {
  /** The system's poles, if they are known. */
  poles?: readonly Complex[];
  /** Its Gramians, if they are known. */
  balancing?: Balancing;
  /** Relative. */
  tolerance?: number;
  /** A gain below this is rounding, and its peak not worth certifying. */
  noise?: number;
}

/** The level is raised this far above the best gain, so the answer is within it of the true peak. */
const PEAK_TOLERANCE = 2e-9;
/** The iteration converges quadratically, so only rounding can use these up. */
const MAX_LEVELS = 50;
/** From this order on, it pays to drop the states that cannot move the gain before seeking level sets. */
const WORTH_TRUNCATING = 60;
/**
 * How many resonances the search starts from. The level sets find a higher peak elsewhere, at the
 * cost of a round.
 */
const STARTS = 12;

/** A smaller stable system whose gain is provably within `slack` of this one's. */
function essentialPart(system: System, balancing: Balancing, slack: number): System {
  let order = balancing.minimalOrder;
  while (order > 0 && balancing.errorBound(order - 1) < slack) order--;
  return order < 0.8 * system.A.rows ? balancing.truncate(order) : system;
}

/**
 * Where to look between crossings. A level just above |D| is crossed again only at a huge
 * frequency, and halfway there the gain is back at |D|; so a wide gap is also filled by octaves.
 */
function trialFrequencies(crossings: number[]): number[] {
  const octaves = crossings.slice(1).flatMap((to, k) => {
    const count = Math.ceil(Math.log2(to / crossings[k]));
    return count > 2 && count < Infinity ? Array.from(geomspace(crossings[k], to, count + 1)) : [];
  });
  return [...withMidpoints(crossings), ...octaves];
}

/** The poles at whose natural frequencies the gain is highest. */
function strongestResonances(resonances: readonly Complex[], gains: GainFunction): Complex[] {
  return sortedIndices(gains(resonances.map(complex.abs)))
    .slice(-STARTS)
    .map((k) => resonances[k]);
}

/** Local searches from the strongest resonances, and from both ends of the range up to `top`. */
function firstPeak({ D, dt }: System, gains: GainFunction, resonances: Complex[], top: number): Peak {
  const starts = strongestResonances(resonances, gains)
    .flatMap((s) => [s.im, complex.abs(s), s.im - Math.abs(s.re), s.im + Math.abs(s.re)])
    .filter((w) => w > 0 && w < top);
  const peak = highestPeak(gains, [0, top / 3, top, ...starts]);
  return !dt && twoNorm(D) > peak.gain ? { gain: twoNorm(D), frequency: Infinity } : peak;
}

/**
 * The continuous system whose level sets stand for this one's: without the states that cannot move
 * the gain by `slack`.
 */
function levelSetSystem(system: System, poles: readonly Complex[], slack: number, balancing?: Balancing): System {
  const isWorthTruncating =
    system.A.rows >= WORTH_TRUNCATING && poles.every((pole) => instability(pole, system.dt) < 0);
  if (!isWorthTruncating) return toContinuous(system);
  return toContinuous(essentialPart(system, balancing ?? balanceGramians(system), slack));
}

export function peakGain(system: System, settings: PeakSettings = {}): Peak {
  const { A, D, dt } = system;
  const { poles = eigenvalues(A), balancing, tolerance = PEAK_TOLERANCE, noise = 0 } = settings;
  if (A.rows === 0) return { gain: twoNorm(D), frequency: 0 };
  const boundaryPole = findBoundaryPole(A, poles, dt);
  if (boundaryPole) {
    const minimal = essentialRealization(system, poles);
    if (minimal.A.rows < A.rows) return peakGain(minimal, { tolerance, noise });
    return { gain: Infinity, frequency: naturalFrequency(boundaryPole, dt) };
  }

  const evaluate = hessenbergEvaluator(system);
  const gains: GainFunction = (frequencies) => gainsAt(evaluate, frequencies, dt);
  const resonances = poles.map((pole) => continuousPole(pole, dt)).filter((s) => s.im >= 0 && Number.isFinite(s.re));
  const top = dt ? nyquistFrequency(dt) : 2 * maximum(resonances.map(complex.abs));
  let best = firstPeak(system, gains, resonances, top);
  if (best.gain <= noise || best.gain === Infinity) return best;

  const continuous = levelSetSystem(system, poles, 0.1 * tolerance * best.gain, balancing);
  for (let round = 0; round < MAX_LEVELS; round++) {
    const level = best.gain * (1 + tolerance);
    const crossings = levelCandidates(continuous, level)
      .filter((w) => w > 0)
      .map((w) => unwarp(w, dt));
    if (crossings.length === 0) return best;
    const end = dt ? top : 2 * crossings[crossings.length - 1];
    const found = highestPeak(gains, trialFrequencies([0, ...crossings, end]));
    if (found.gain <= level) return isClearlyHigher(found.gain, best.gain) ? found : best;
    best = found;
  }
  refuse('not-converged', 'The search for the peak gain did not converge: the response is lost in rounding errors.');
}
