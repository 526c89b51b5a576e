/** The options that finding and fitting relations share. */
import * as z from 'zod';
import { refuseOption } from '../../../../base/errors';
import { formatNumber } from '../../../../base/format';

export const SCALES = {
  range: 'Each column from -1 to 1.',
  max: 'Each column divided by its largest value, so that zero stays zero.',
  none: 'The values as they are.',
};

export const scaleOption = z.enum(['range', 'max', 'none']);

export const strictOption = z.boolean().default(true).meta({
  label: 'Keep the terms closed',
  help: 'A multiple of a border term gets its best relation even above the tolerance, and is marked as forced.',
  advanced: true,
});

/** From √rows on, the constant 1 would be a relation of unit norm. */
export function requireBelowRootOfRows(tolerance: number, rows: number): void {
  if (tolerance < Math.sqrt(rows)) return;
  refuseOption(
    'tolerance',
    `The tolerance must be below the root of the number of rows, ${formatNumber(Math.sqrt(rows))}: otherwise even the constant 1 counts as zero.`,
  );
}

/** For noise of half a per cent of each column's half range. */
export const suggestedTolerance = (rows: number): number => Number((0.005 * Math.sqrt(rows)).toPrecision(2));
