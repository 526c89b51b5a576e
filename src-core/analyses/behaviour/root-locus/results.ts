import type { Complex } from '../../../linalg/types';
import type { ClosedAtGain } from '../../../methods/dynamics/root-locus/root-locus';
import * as field from '../../../values/result-field';

export const results = {
  gains: field.vector(
    'The gains at which the branches are recorded, rising. ' +
      'Automatic ones start at 0, or just above it if the loop has more zeros than poles.',
  ),
  branches: field.complexRows(
    'The closed-loop poles, as [gain][branch], so that each column is one continuous branch. ' +
      'A branch that comes in from infinity is infinite at the gain 0.',
  ),
  zeros: field.complexList('The zeros of the loop. A hidden pole is among them.'),
  crossings: field.list(
    field.record('Each crossing of the stability boundary, by rising gain.', {
      gain: field.number('The gain at which a pole is on the boundary.'),
      frequency: field.number('The frequency of that pole.', 'rad/s'),
    }),
  ),
  stableGains: field.list(
    field.list(field.number('The open intervals of stable gains, each as its two ends. The last end may be infinite.')),
  ),
};

export type LocusFields = field.FieldsOf<typeof results>;

/** What the figures need beside the fields. */
export interface LocusDetails {
  openLoopPoles: Complex[];
  /** Where a pole passes through infinity. */
  singularGain: number;
  dt?: number;
  /** At the gain `closeAt`. */
  closed?: ClosedAtGain;
}
