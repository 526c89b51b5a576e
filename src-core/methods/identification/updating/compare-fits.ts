/**
 * Judges two fits of one problem against each other: by their misfits, their changes and the
 * measured shapes.
 */
import { entry } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maxAbs, maximum } from '../../../linalg/vector';
import { macMatrix } from '../assurance';
import type { Correlation } from '../correlation/correlation';
import { atSensors } from '../correlation/sensors';
import type { FrequencyFit } from './bounded-fit';
import { frequencyErrors } from './frequencies';
import type { UpdateProblem } from './problem';

/** The customary limit on the frequency errors of an updated model. */
export const MAX_FREQUENCY_ERROR = 0.01;
/** Misfits that differ by less than this differ by rounding. */
export const MISFIT_ROUNDING = 1e-7;
/** Fits are the same if no stiffness differs by this share. */
const SAME_FIT_TOLERANCE = 0.005;
/**
 * A fit is plausible if it changes no stiffness by more than this factor, or no more than the one
 * it is set against.
 */
const PLAUSIBLE_FACTOR = 3;
/** A fit is ruled out once the data are so many times likelier under another. */
const DECISIVE_ODDS = 20;
/** Shapes decide between two fits if one's unlikeness is this many times the other's. */
const DECISIVE_UNLIKENESS_RATIO = 4;
/** This much more unlikeness is put down to noise. */
const UNLIKENESS_OF_NOISE = 1e-3;

/** The length of the vector of relative frequency errors. */
export const frequencyMisfit = ({ objective }: { objective: number }): number => Math.sqrt(2 * objective);

export function areSameParameters({ scales }: UpdateProblem, p: Float64Array, q: Float64Array): boolean {
  return maxAbs(scales.map((scale, j) => (p[j] - q[j]) / scale)) < SAME_FIT_TOLERANCE;
}

/** The largest factor, up or down, by which a fit changes a stiffness from the start. */
export function largestChange({ start, scales }: UpdateProblem, { parameters }: FrequencyFit): number {
  const factors = parameters.map((value, j) => 1 + (value - start[j]) / scales[j]);
  return maximum(factors.map((factor) => (factor > 0 ? Math.max(factor, 1 / factor) : Infinity)));
}

export function isPlausible(problem: UpdateProblem, fit: FrequencyFit, beside: FrequencyFit): boolean {
  return largestChange(problem, fit) <= Math.max(PLAUSIBLE_FACTOR, largestChange(problem, beside));
}

/** Under half the objective, beyond rounding. */
export function isClearlyBetter(fit: FrequencyFit, than: FrequencyFit): boolean {
  return frequencyMisfit(fit) + MISFIT_ROUNDING < Math.SQRT1_2 * frequencyMisfit(than);
}

/**
 * With noise of unknown size and d more frequencies than parameters, the odds between two fits are
 * the ratio of their misfits to the power d. So with few frequencies to spare, a misfit several
 * times larger may still be the true one's.
 */
export function isAboutAsGood({ measured, start }: UpdateProblem, fit: FrequencyFit, as: FrequencyFit): boolean {
  if (!isClearlyBetter(as, fit)) return true;
  if (!(maxAbs(frequencyErrors(fit.frequencies, measured)) <= MAX_FREQUENCY_ERROR)) return false;
  const spareCount = Math.max(1, measured.length - start.length);
  return frequencyMisfit(fit) <= DECISIVE_ODDS ** (1 / spareCount) * frequencyMisfit(as);
}

/**
 * One less the least MAC between a measured shape and its partner among `shapes`, which has a
 * column for each pair.
 */
export function unlikenessOf({ sensors, pairs, testShapes }: Correlation, shapes: Matrix): number {
  const mac = macMatrix(testShapes, atSensors(sensors, shapes));
  return maximum(pairs.map(({ testMode }, k) => 1 - entry(mac, testMode, k)));
}

/** Whether there are measured shapes, and they speak clearly for one fit against the other. */
export function doShapesPrefer({ correlation }: UpdateProblem, fit: FrequencyFit, over: FrequencyFit): boolean {
  if (!correlation) return false;
  const threshold = DECISIVE_UNLIKENESS_RATIO * unlikenessOf(correlation, fit.shapes) + UNLIKENESS_OF_NOISE;
  return unlikenessOf(correlation, over.shapes) > threshold;
}
