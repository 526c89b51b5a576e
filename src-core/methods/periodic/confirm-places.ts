/** Confirms by inertia counts that stated eigenvalues are the ones that were asked for. */
import { linspace } from '../../linalg/vector';
import type { EigenvalueRange } from './selection';

/** An eigenvalue is confirmed to this share of the spectrum's size. */
export const CONFIRMED_SHARE = 1e-9;
/** A small eigenvalue is confirmed to this share of itself. */
const CONFIRMED_SHARE_OF_SMALL = 0.01;
/**
 * None is confirmed closer than this share of the size, which is past what a count loses to
 * rounding.
 */
const MIN_CONFIRMED_SHARE = 1e-12;
/** The first, the middle and the last are always tested. */
const MIN_TESTED = 3;
/** The operations that counting may take beyond those: a few milliseconds. */
export const COUNTING_BUDGET = 2e6;

/** Gives the number of eigenvalues below a level. */
export type EigenvalueCount = (level: number) => number;

export interface ExpectedSpectrum extends EigenvalueRange {
  /** A bound on the magnitudes of all eigenvalues. */
  size: number;
}

/** As many places of a list as are `affordable`, evenly spread. */
export function spreadPlaces(length: number, affordable: number): number[] {
  const count = Math.min(length, Math.max(MIN_TESTED, Math.floor(affordable)));
  return Array.from(linspace(0, length - 1, count), Math.round);
}

/**
 * How many values are missing, out of order, or not the eigenvalue that their place says.
 * `countBelow` should use another method than the one that found the values, and `affordable` says
 * for how many of them it is asked.
 */
export function countMisplaced(
  values: Float64Array,
  { first, count, size }: ExpectedSpectrum,
  countBelow: EigenvalueCount,
  affordable: number,
): number {
  function isMisplaced(k: number): boolean {
    const marginIfSmall = Math.max(CONFIRMED_SHARE_OF_SMALL * Math.abs(values[k]), MIN_CONFIRMED_SHARE * size);
    const margin = Math.min(CONFIRMED_SHARE * size, marginIfSmall);
    return countBelow(values[k] - margin) > first + k || countBelow(values[k] + margin) <= first + k;
  }

  const misplaced = spreadPlaces(values.length, affordable).filter(isMisplaced);
  const unordered = values.filter((value, k) => k > 0 && !(value >= values[k - 1]));
  return misplaced.length + unordered.length + Math.abs(values.length - count);
}
