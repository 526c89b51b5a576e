/** Boxes in the space of a polynomial's variables. */
import { maxAbs, maximum, minimum } from '../../linalg/vector';

export type CoordinateRange = [low: number, high: number];

/** A range for each variable. */
export type CoordinateBox = readonly CoordinateRange[];

/** Values that spread by less than this share of their size count as one. */
const MIN_SPREAD = 1e-6;

/**
 * A range around the values, with room to see beyond them. `fallback` is the room where they
 * suggest none.
 */
export function rangeAround(values: readonly number[], fallback: number = 1): CoordinateRange {
  if (values.length === 0) return [-2 * fallback, 2 * fallback];
  const low = minimum(values);
  const high = maximum(values);
  const size = maxAbs(values);
  const room = high - low > MIN_SPREAD * size ? (high - low) / 3 : size || fallback;
  return [low - room, high + room];
}
