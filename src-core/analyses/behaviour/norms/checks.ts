import { frobeniusNorm } from '../../../linalg/matrix';
import { transposeTimes } from '../../../linalg/product';
import { twoNorm } from '../../../linalg/svd';
import type { Complex } from '../../../linalg/types';
import { indexOfMaximum, maximum, norm, sum } from '../../../linalg/vector';
import { boundedResponse, ROUNDING_ALLOWANCE } from '../../../methods/dynamics/frequency/bounded';
import { hessenbergEvaluator } from '../../../methods/dynamics/frequency/evaluator';
import { probePoints } from '../../../methods/dynamics/frequency/probes';
import type { Balancing } from '../../../methods/dynamics/norms/balancing';
import { gramianResidual } from '../../../methods/dynamics/norms/gramians';
import { gainsAt } from '../../../methods/dynamics/norms/level-sets';
import type { Groundwork, NormFields } from '../../../methods/dynamics/norms/norms';
import { essentialRealization } from '../../../methods/dynamics/realization/minimal';
import { continuousPole, findBoundaryPole, isNumericalPole, pointAt } from '../../../methods/dynamics/roots/poles';
import { dual, type System } from '../../../models/system';
import { checkAtMost, type Check } from '../../analysis';
import { checkStability } from '../../shared/stability-check';

const relativeGap = (got: number, wanted: number): number => (got === wanted ? 0 : Math.abs(got / wanted - 1));

/** An infinite gain needs a pole at its frequency; a finite one must be the gain there. */
function peakError({ peakGain, peakFrequency }: NormFields, system: System): number {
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

/** Above this order the Hankel values alone bound the peak of a stable model from below. */
const MAX_SCANNED_STATES = 100;

/** How far the gain at any pole's frequency, or between them, exceeds the stated peak. */
function excessOverPeak(peakGain: number, system: System, poles: readonly Complex[]): number {
  const { dt } = system;
  const frequencies = [...poles, ...probePoints(poles, dt, 3)].map((pole) => Math.abs(continuousPole(pole, dt).im));
  const gains = gainsAt(hessenbergEvaluator(system), frequencies, dt).map((gain) => (gain < Infinity ? gain : 0));
  const highest = frequencies[indexOfMaximum(gains)];
  const G = maximum(gains) > peakGain ? boundedResponse(system, pointAt(highest, dt)) : null;
  return G ? (twoNorm(G.value) - ROUNDING_ALLOWANCE * frobeniusNorm(G.error)) / peakGain - 1 : 0;
}

function checkPeak(fields: NormFields, { system, poles, balancing }: Groundwork): Check {
  // The peak may lie on a pole that the inputs and outputs do not see, where the full model cannot be solved.
  const seen =
    !balancing && findBoundaryPole(system.A, poles, system.dt) ? essentialRealization(system, poles) : system;
  const { stable, hInfinity, peakGain, h2, hankelSingularValues } = fields;
  const isConsistent = stable
    ? hInfinity === peakGain
    : hInfinity === Infinity && h2 === Infinity && !hankelSingularValues;
  const excess = balancing && poles.length > MAX_SCANNED_STATES ? 0 : excessOverPeak(peakGain, seen, poles);
  return checkAtMost(
    'Peak gain',
    isConsistent ? Math.max(peakError(fields, peakGain < Infinity ? seen : system), excess) : Infinity,
    1e-7,
    'The relative difference from the gain that a separate solve gives at the peak frequency; nor may the gain be higher at a resonance.',
  );
}

/** The run takes the Hankel values from an SVD; the sum of their squares needs none. */
function checkGramians(
  { hankelSingularValues: values }: NormFields,
  system: System,
  { controllabilityFactor, observabilityFactor }: Balancing,
): Check {
  const isComplete = values?.length === system.A.rows && values.every((value) => value >= 0);
  const miss = isComplete
    ? relativeGap(norm(values), frobeniusNorm(transposeTimes(observabilityFactor, controllabilityFactor)))
    : Infinity;
  return checkAtMost(
    'Gramians',
    Math.max(gramianResidual(system, controllabilityFactor), gramianResidual(dual(system), observabilityFactor), miss),
    1e-10,
    'The relative residual of the two Lyapunov equations, and how far the squares of the Hankel values are from the trace of their product.',
  );
}

/** The run takes the H2 norm from the controllability Gramian, and the H∞ norm from level sets. */
function checkAgreement(
  { h2, hInfinity, hankelSingularValues }: NormFields,
  system: System,
  { observabilityFactor }: Balancing,
): Check {
  const { B, D, dt } = system;
  const feedthrough = frobeniusNorm(D);
  const again =
    !dt && feedthrough > 0 ? Infinity : Math.hypot(frobeniusNorm(transposeTimes(observabilityFactor, B)), feedthrough);
  const values = hankelSingularValues ?? [];
  // Below this, a response that is zero only by cancellation has no digits.
  const noise = 1e-13 * frobeniusNorm(observabilityFactor) * frobeniusNorm(B);
  const beyondBounds = [maximum(values) / hInfinity - 1, hInfinity / (twoNorm(D) + 2 * sum(values)) - 1];
  return checkAtMost(
    'Norms agree',
    h2 >= 0 && h2 <= noise ? 0 : maximum([relativeGap(h2, again), ...beyondBounds.map((excess) => excess || 0)]),
    1e-5,
    'The H2 norm, found again from the observability Gramian, differs by this share; and the Hankel values must bound the H∞ norm on both sides.',
    'The model is so stiff that its slowest modes have lost digits.',
  );
}

export function checkNorms(fields: NormFields, groundwork: Groundwork): Check[] {
  const { system, balancing } = groundwork;
  const peak = checkPeak(fields, groundwork);
  // Gramians that solve their equations are themselves the proof of stability.
  if (!balancing || !fields.stable) return [peak, checkStability(fields.stable, system)];
  return [peak, checkGramians(fields, system, balancing), checkAgreement(fields, system, balancing)];
}
