/**
 * Follows modes from point to point by their shapes, so that curves cross where frequencies do. Modes are paired by the
 * greatest total modal assurance criterion (Allemang and Brown, "A correlation coefficient for modal vector analysis",
 * 1982); complex shapes tell a forward whirl from a backward one.
 */
import type { Answered } from '../../analyses/digest';
import { fromParts } from '../../linalg/complex-matrix';
import { entry, fromColumns } from '../../linalg/matrix';
import type { ComplexMatrix } from '../../linalg/types';
import { cheapestAssignment } from '../../numerics/assignment';
import { macMatrix } from '../identification/assurance';

export type Mode = NonNullable<Answered['modes']>[number];

function shapesOf(modes: readonly Mode[]): ComplexMatrix {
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
const LOST = 0.25;
/** Where shapes are alike, as for a repeated frequency, the nearer frequency decides; this is its weight. */
const TIE_BREAK = 0.01;

/** Along a `path` each point is compared with the one before; otherwise, as in a random sample, with the first. */
export function followModes(points: readonly (Mode[] | undefined)[], path: boolean): FollowedModes | undefined {
  let leaders = points.find((modes) => modes?.length);
  if (!leaders) return undefined;
  const rows = points.map((modes = []) => {
    const known = leaders!;
    // A point with another number of coordinates is another structure.
    if (modes[0]?.re.length !== known[0].re.length) return known.map(() => undefined);
    const mac = macMatrix(shapesOf(known), shapesOf(modes));
    const gap = (a: Mode, b: Mode): number => Math.abs(a.frequency - b.frequency) / (a.frequency + b.frequency) || 0;
    // Spare columns stand for "no partner".
    const partners = cheapestAssignment(known.length, Math.max(known.length, modes.length), (i, j) =>
      j < modes.length ? TIE_BREAK * gap(known[i], modes[j]) - entry(mac, i, j) : 0,
    );
    const found = known.map((_, i) =>
      modes[partners[i]] && entry(mac, i, partners[i]) >= LOST ? modes[partners[i]] : undefined,
    );
    if (path) leaders = found.map((mode, i) => mode ?? known[i]);
    return found;
  });
  return {
    frequencies: rows.map((row) => row.map((mode) => mode?.frequency ?? null)),
    dampingRatios: rows.map((row) => row.map((mode) => mode?.damping ?? null)),
    places: rows.map((row, point) => row.map((mode) => (mode ? points[point]!.indexOf(mode) : null))),
  };
}
