import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { maximum, minimum } from '../../../linalg/vector';
import { ROUNDING_ALLOWANCE } from '../../../methods/dynamics/frequency/bounded';
import { DEGREES } from '../../../methods/dynamics/plant/phase';
import { contradictsStability, isWellPosed, polesAtGain } from '../../../methods/dynamics/loop/closed-loop';
import { GAIN_SIDE, PHASE_SIDE } from '../../../methods/dynamics/loop/crossovers';
import type { Loop } from '../../../methods/dynamics/loop/open-loop';
import { bodeSweep, countMissed } from '../../../methods/dynamics/loop/missed-crossovers';
import { pointAt } from '../../../methods/dynamics/roots/poles';
import { checkAtMost, type Check } from '../../analysis';
import type { MarginFields } from './analysis';

/** The relative distance of L at a frequency from `wanted`, beyond the error of L. */
export function missAt(loop: Loop, frequency: number, wanted: Complex): number {
  const L = frequency >= 0 ? loop.at(pointAt(frequency, loop.dt)) : null;
  if (!L) return Infinity;
  return Math.max(0, complex.distance(L.value, wanted) - ROUNDING_ALLOWANCE * L.error) / complex.abs(wanted);
}

/** A gain crossover whose L is less certain than this has no phase margin to speak of: it is about 3°. */
const MAX_UNCERTAINTY = 0.05;

/** Each margin, put into the loop as a lag, a delay or a gain, must bring L to -1. */
function crossoverError({ gainCrossovers, phaseCrossovers }: MarginFields, loop: Loop): number {
  const uncertainties = gainCrossovers.map(({ frequency }) => loop.at(pointAt(frequency, loop.dt))?.error ?? Infinity);
  return maximum([
    0,
    ...uncertainties.filter((error) => error > MAX_UNCERTAINTY),
    ...gainCrossovers.flatMap(({ frequency, phaseMargin, delayMargin }) =>
      [phaseMargin / DEGREES, delayMargin * frequency].map((lag) => missAt(loop, frequency, complex.polar(-1, lag))),
    ),
    ...phaseCrossovers.map(({ frequency, gainMargin }) => missAt(loop, frequency, complex.of(-1 / gainMargin))),
  ]);
}

/** Whether `quoted` is one of the margins and none is smaller by this measure, or infinite for want of any. */
function isLeast(quoted: number, margins: number[], size: (margin: number) => number): boolean {
  if (margins.length === 0) return quoted === Infinity;
  return margins.includes(quoted) && margins.every((margin) => size(margin) >= size(quoted));
}

function missedCrossovers(fields: MarginFields, loop: Loop): number {
  const { gainCrossovers: gains, phaseCrossovers: phases } = fields;
  const frequenciesOf = (crossovers: { frequency: number }[]): number[] => crossovers.map(({ frequency }) => frequency);
  const quotes = [
    isLeast(
      fields.phaseMargin,
      gains.map(({ phaseMargin }) => phaseMargin),
      Math.abs,
    ),
    isLeast(
      fields.gainMargin,
      phases.map(({ gainMargin }) => gainMargin),
      (ratio) => Math.abs(Math.log(ratio)),
    ),
  ];
  return (
    countMissed(loop, GAIN_SIDE, frequenciesOf(gains)) +
    countMissed(loop, PHASE_SIDE, frequenciesOf(phases)) +
    quotes.filter((isRight) => !isRight).length
  );
}

/** The modulus margin must be met at its frequency, and undercut nowhere on a grid. */
function modulusError({ modulusMargin, modulusFrequency, gainCrossovers }: MarginFields, loop: Loop): number {
  if (!isWellPosed(loop.system, 1)) return Math.abs(modulusMargin);
  const distance = (value: Complex): number => complex.distance(value, complex.of(-1));
  const solved = (frequency: number): { distance: number; error: number } | null => {
    if (frequency === Infinity) return { distance: Math.abs(1 + loop.system.D.data[0]), error: 0 };
    const L = loop.at(pointAt(frequency, loop.dt));
    return L && { distance: distance(L.value), error: ROUNDING_ALLOWANCE * L.error };
  };
  const { frequencies, response } = bodeSweep(loop);
  const distances = complex.toList(response).map(distance);
  const others = [
    frequencies[distances.indexOf(minimum(distances))],
    ...gainCrossovers.map(({ frequency }) => frequency),
  ];
  const undercuts = others.flatMap((w) => solved(w) ?? []).map((L) => modulusMargin - L.distance - L.error);
  // The model cannot be solved on a pole that the loop does not see.
  const met = modulusFrequency >= 0 ? solved(modulusFrequency) : { distance: Infinity, error: 0 };
  const miss = met ? Math.abs(met.distance - modulusMargin) - met.error : 0;
  return maximum([0, miss, ...undercuts]) / Math.max(1, modulusMargin);
}

export function checkMargins(fields: MarginFields, loop: Loop): Check[] {
  const isContradicted = isWellPosed(loop.system, 1)
    ? contradictsStability(loop, polesAtGain(loop, 1), fields.closedLoopStable)
    : fields.closedLoopStable;
  return [
    checkAtMost(
      'Crossover accuracy',
      crossoverError(fields, loop),
      1e-7,
      'How far from -1 the loop is at each crossover, solved again with the stated lag, delay or gain put in.',
    ),
    checkAtMost(
      'Missed crossovers',
      missedCrossovers(fields, loop),
      0,
      'Crossovers that a separate search on a fine grid finds and that are not listed, or that are worse than the quoted margins.',
      'Read the margins from the Bode plot.',
    ),
    checkAtMost(
      'Margins agree',
      modulusError(fields, loop),
      1e-6,
      'The loop must come as near to -1 as the modulus margin says, and nowhere nearer on a grid or at a crossover.',
    ),
    checkAtMost(
      'Stability',
      Number(isContradicted),
      0,
      "The roots of 1 + L, found from the loop's poles and zeros, must agree with the verdict on stability.",
      'The closed loop may be within rounding of the stability boundary.',
    ),
  ];
}
