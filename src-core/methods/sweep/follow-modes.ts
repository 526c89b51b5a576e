/**
 * Follows modes from point to point by their shapes, so that curves cross where frequencies do. Modes are paired by the
 * greatest total modal assurance criterion (Allemang and Brown, "A correlation coefficient for modal vector analysis",
 * 1982); complex shapes tell a forward whirl from a backward one.
 */
import { fromParts } from '../../linalg/complex-matrix';
import { entry, fromColumns } from '../../linalg/matrix';
import type { ComplexMatrix } from '../../linalg/types';
import { cheapestAssignment } from '../../numerics/assignment';
import { macMatrix } from '../identification/assurance';

/** A mode with its shape at a sample of the coordinates. */
export interface SampledMode {
  frequency: number;
  damping: number;
  re: number[];
  im: number[];
}

function shapesOf(modes: readonly SampledMode[]): ComplexMatrix {
  return fromParts(fromColumns(modes.map(({ re }) => re)), fromColumns(modes.map(({ im }) => im)));
}

export interface FollowedModes {
  /** [point][mode], in the order of the first point's modes; null where a point failed or a mode was lost. */
  frequencies: (number | null)[][];
  dampingRatios: (number | null)[][];
  /** Each one's place, from 0, among the modes of its point's own result. */
  places: (number | null)[][];
}

/** Below this a partner is another mode, as when the one followed has left the lowest few. */
const MIN_ASSURANCE = 0.25;
/** Where shapes are alike, as for a repeated frequency, the nearer frequency decides; this is its weight. */
const TIE_BREAK = 0.01;

const frequencyGap = (a: SampledMode, b: SampledMode): number =>
  Math.abs(a.frequency - b.frequency) / (a.frequency + b.frequency) || 0;

/** Each leader's partner among the modes, if it has one. O(m³) for m modes. */
function partnersOf(leaders: SampledMode[], modes: SampledMode[]): (SampledMode | undefined)[] {
  // A point with another number of coordinates is another structure.
  if (modes[0]?.re.length !== leaders[0].re.length) return leaders.map(() => undefined);
  const mac = macMatrix(shapesOf(leaders), shapesOf(modes));
  // Spare columns stand for "no partner".
  const cost = (i: number, j: number): number =>
    j < modes.length ? TIE_BREAK * frequencyGap(leaders[i], modes[j]) - entry(mac, i, j) : 0;
  const places = cheapestAssignment(leaders.length, Math.max(leaders.length, modes.length), cost);
  return leaders.map((_, i) => {
    const isFound = places[i] < modes.length && entry(mac, i, places[i]) >= MIN_ASSURANCE;
    return isFound ? modes[places[i]] : undefined;
  });
}

/**
 * Along a path each point is compared with the one before; otherwise, as in a random sample, with the first. A point
 * that failed is undefined. So is the answer if no point has modes.
 */
export function followModes(
  points: readonly (SampledMode[] | undefined)[],
  isPath: boolean,
): FollowedModes | undefined {
  const first = points.find((modes) => modes?.length);
  if (!first) return undefined;
  let leaders = first;
  const rows = points.map((modes = []) => {
    const partners = partnersOf(leaders, modes);
    if (isPath) leaders = partners.map((mode, i) => mode ?? leaders[i]);
    return partners;
  });
  return {
    frequencies: rows.map((row) => row.map((mode) => mode?.frequency ?? null)),
    dampingRatios: rows.map((row) => row.map((mode) => mode?.damping ?? null)),
    places: rows.map((row, point) => row.map((mode) => (mode ? points[point]!.indexOf(mode) : null))),
  };
}
