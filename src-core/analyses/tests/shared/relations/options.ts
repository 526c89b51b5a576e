/** The options that finding and fitting relations share. */
import * as z from 'zod';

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

/** The terms of degree 3 in more than a dozen columns are too many for a first look. */
export const suggestedDegree = (columns: number): number => (columns > 12 ? 2 : 3);

/** For noise of half a per cent of each column's half range. */
export const suggestedTolerance = (rows: number): number => Number((0.005 * Math.sqrt(rows)).toPrecision(2));
