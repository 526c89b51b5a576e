/** Tests stated margins on the loop itself, solved again. Each measure is 0 for a right answer. */
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { ROUNDING_ALLOWANCE } from '../frequency/bounded';
import { DEGREES } from '../plant/phase';
import { contradictsStability, isWellPosed, polesAtGain } from './closed-loop';
import { MARGIN_SIZES, type Margins } from './margins';
import { countMissedCrossovers, wideBodeGrid } from './missed-crossovers';
import { distanceOfLoop, type LoopPlant, type OpenLoop } from './open-loop';

/** A gain crossover whose L is less certain than this has no phase margin to speak of: it is about 3°. */
const MAX_UNCERTAINTY = 0.05;

/** Each margin, put into the loop as a lag, a delay or a gain, must bring L to -1. */
export function crossoverError({ gainCrossovers, phaseCrossovers }: Margins, loop: LoopPlant): number {
  const errors = [0];
  for (const { frequency, phaseMargin, delayMargin } of gainCrossovers) {
    const uncertainty = loop.boundedResponse(frequency)?.error ?? Infinity;
    if (uncertainty > MAX_UNCERTAINTY) errors.push(uncertainty);
    for (const lag of [phaseMargin / DEGREES, delayMargin * frequency]) {
      errors.push(distanceOfLoop(loop, frequency, complex.polar(-1, lag)));
    }
  }
  for (const { frequency, gainMargin } of phaseCrossovers) {
    errors.push(distanceOfLoop(loop, frequency, complex.of(-1 / gainMargin)));
  }
  return maximum(errors);
}

/** Whether `quoted` is one of the margins and none is smaller by this measure, or infinite for want of any. */
function isCritical(quoted: number, margins: number[], size: (margin: number) => number): boolean {
  if (margins.length === 0) return quoted === Infinity;
  return margins.includes(quoted) && margins.every((margin) => size(margin) >= size(quoted));
}

/** Crossovers that are not listed, and quoted margins that are not the critical ones of those listed. */
export function countOmissions(margins: Margins, loop: LoopPlant): number {
  const { gainCrossovers, phaseCrossovers } = margins;
  const frequenciesOf = (crossovers: { frequency: number }[]): number[] => crossovers.map(({ frequency }) => frequency);
  const phaseMargins = gainCrossovers.map(({ phaseMargin }) => phaseMargin);
  const gainMargins = phaseCrossovers.map(({ gainMargin }) => gainMargin);
  return (
    countMissedCrossovers(loop, 'gain', frequenciesOf(gainCrossovers)) +
    countMissedCrossovers(loop, 'phase', frequenciesOf(phaseCrossovers)) +
    Number(!isCritical(margins.phaseMargin, phaseMargins, MARGIN_SIZES.phase)) +
    Number(!isCritical(margins.gainMargin, gainMargins, MARGIN_SIZES.gain))
  );
}

const distanceFromCritical = (L: Complex): number => complex.distance(L, complex.of(-1));

/** |1 + L| at a frequency, with the error to allow it; null at a pole. */
function returnDifference(loop: OpenLoop, frequency: number): { size: number; error: number } | null {
  if (frequency === Infinity) return { size: Math.abs(1 + loop.system.D.data[0]), error: 0 };
  const L = loop.boundedResponse(frequency);
  return L && { size: distanceFromCritical(L.value), error: ROUNDING_ALLOWANCE * L.error };
}

/** The modulus margin must be met at its frequency, and undercut nowhere on a grid or at a gain crossover. */
export function modulusError({ modulusMargin, modulusFrequency, gainCrossovers }: Margins, loop: OpenLoop): number {
  if (!isWellPosed(loop.system, 1)) return Math.abs(modulusMargin);
  const { frequencies, response } = wideBodeGrid(loop);
  const distances = complex.toList(response).map(distanceFromCritical);
  const nearestOnGrid = frequencies[distances.indexOf(minimum(distances))];
  const undercuts = [nearestOnGrid, ...gainCrossovers.map(({ frequency }) => frequency)]
    .flatMap((frequency) => returnDifference(loop, frequency) ?? [])
    .map(({ size, error }) => modulusMargin - size - error);

  const met = modulusFrequency >= 0 ? returnDifference(loop, modulusFrequency) : { size: Infinity, error: 0 };
  // The model cannot be solved on a pole that the loop does not see.
  const miss = met ? Math.abs(met.size - modulusMargin) - met.error : 0;
  return maximum([0, miss, ...undercuts]) / Math.max(1, modulusMargin);
}

/** Whether the roots of 1 + L, found from the loop's poles and zeros, belie the verdict on stability. */
export function isVerdictContradicted({ closedLoopStable }: Margins, loop: OpenLoop): boolean {
  if (!isWellPosed(loop.system, 1)) return closedLoopStable;
  return contradictsStability(loop, polesAtGain(loop, 1), closedLoopStable);
}
