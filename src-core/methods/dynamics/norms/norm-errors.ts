/**
 * Tests stated norms by other routes than `normsOf` takes. Each measure is relative, and 0 for a
 * right answer.
 */
import { frobeniusNorm } from '../../../linalg/matrix';
import { transposeTimes } from '../../../linalg/product';
import { twoNorm } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { indexOfMaximum, maximum, norm, sum } from '../../../linalg/vector';
import { dual, type System } from '../../../models/system';
import { boundedResponse, ROUNDING_ALLOWANCE } from '../frequency/bounded';
import { hessenbergEvaluator } from '../frequency/condensed-forms';
import { probePoints } from '../frequency/probes';
import { essentialRealization } from '../realization/minimal';
import { continuousPole, findBoundaryPole, isNumericalPole, pointAt } from '../roots/poles';
import { gramianResidual, type GramianFactors } from './gramians';
import { gainsAt } from './level-sets';
import type { Norms, SystemGramians } from './norms';

/** Above this order the Hankel values alone bound the peak of a stable model from below. */
const MAX_SCANNED_STATES = 100;

const relativeGap = (got: number, wanted: number): number => (got === wanted ? 0 : Math.abs(got / wanted - 1));

/** An infinite gain needs a pole at its frequency; a finite one must be the gain there. */
function errorAtPeak({ peakGain, peakFrequency }: Norms, system: System): number {
  if (!(peakFrequency >= 0)) return Infinity;
  if (peakFrequency === Infinity) return relativeGap(peakGain, twoNorm(system.D));
  const s = pointAt(peakFrequency, system.dt);
  if (peakGain === Infinity) return Number(!isNumericalPole(system.A, s));
  const G = boundedResponse(system, s);
  if (!G) return Infinity;
  const gain = twoNorm(G.value);
  const rounding = ROUNDING_ALLOWANCE * frobeniusNorm(G.error);
  return Math.abs(peakGain - gain) <= rounding ? 0 : relativeGap(peakGain, gain);
}

/** How far the gain at any pole's frequency, or between them, exceeds the stated peak. */
function excessOverPeak(peakGain: number, system: System, poles: readonly Complex[]): number {
  const { dt } = system;
  const frequencies = [...poles, ...probePoints(poles, dt)].map((pole) => Math.abs(continuousPole(pole, dt).im));
  const gains = gainsAt(hessenbergEvaluator(system), frequencies, dt).map((gain) => (gain < Infinity ? gain : 0));
  const highest = frequencies[indexOfMaximum(gains)];
  const G = maximum(gains) > peakGain ? boundedResponse(system, pointAt(highest, dt)) : null;
  return G ? (twoNorm(G.value) - ROUNDING_ALLOWANCE * frobeniusNorm(G.error)) / peakGain - 1 : 0;
}

/**
 * The peak gain must be met at its frequency and exceeded at no resonance, and the norms must agree
 * on stability.
 */
export function peakError(norms: Norms, { system, poles, balancing }: SystemGramians): number {
  const { stable, hInfinity, peakGain, h2, hankelSingularValues } = norms;
  const isConsistent = stable
    ? hInfinity === peakGain
    : hInfinity === Infinity && h2 === Infinity && !hankelSingularValues;
  if (!isConsistent) return Infinity;
  // The peak may lie on a pole that the inputs and outputs do not see, where the full model cannot be solved.
  const hasBoundaryPole = !balancing && findBoundaryPole(system.A, poles, system.dt) !== undefined;
  const seen = hasBoundaryPole ? essentialRealization(system, poles) : system;
  const excess = balancing && poles.length > MAX_SCANNED_STATES ? 0 : excessOverPeak(peakGain, seen, poles);
  return Math.max(errorAtPeak(norms, peakGain < Infinity ? seen : system), excess);
}

/**
 * The residuals of both Lyapunov equations. The Hankel values come from an SVD; the sum of their
 * squares needs none.
 */
export function gramianError({ hankelSingularValues: values }: Norms, system: System, factors: GramianFactors): number {
  const { controllabilityFactor, observabilityFactor } = factors;
  const isComplete = values?.length === system.A.rows && values.every((value) => value >= 0);
  if (!isComplete) return Infinity;
  return Math.max(
    gramianResidual(system, controllabilityFactor),
    gramianResidual(dual(system), observabilityFactor),
    relativeGap(norm(values), frobeniusNorm(transposeTimes(observabilityFactor, controllabilityFactor))),
  );
}

/** Of the size of its terms: below this, an H2 norm that is zero only by cancellation has no digits. */
const CANCELLATION = 1e-13;

/** The H2 norm against the other Gramian's, and the H∞ norm against the bounds σ₁ and |D| + 2Σσ. */
export function disagreementOfNorms(
  norms: Norms,
  { B, D, dt }: System,
  { observabilityFactor }: GramianFactors,
): number {
  const { h2, hInfinity } = norms;
  const noise = CANCELLATION * frobeniusNorm(observabilityFactor) * frobeniusNorm(B);
  if (h2 >= 0 && h2 <= noise) return 0;
  const feedthrough = frobeniusNorm(D);
  const ofStates = frobeniusNorm(transposeTimes(observabilityFactor, B));
  const h2Again = !dt && feedthrough > 0 ? Infinity : Math.hypot(ofStates, feedthrough);
  const values = norms.hankelSingularValues ?? [];
  const belowLowerBound = maximum(values) / hInfinity - 1;
  const aboveUpperBound = hInfinity / (twoNorm(D) + 2 * sum(values)) - 1;
  return maximum([relativeGap(h2, h2Again), belowLowerBound || 0, aboveUpperBound || 0]);
}
