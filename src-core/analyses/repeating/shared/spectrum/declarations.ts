/** The options and the result fields that the eigenvalue analyses of chains and rings share. */
import * as z from 'zod';
import * as field from '../../../../values/result-field';

export const selectionOptions = {
  first: z
    .int()
    .min(0)
    .default(0)
    .meta({ label: 'First', help: 'The index of the first eigenvalue; 0 is the smallest.' }),
  count: z.int().min(1).optional().meta({ label: 'Count', help: 'How many. Left out, all from the first on.' }),
  vectors: z.boolean().default(false).meta({ label: 'Mode shapes', help: 'Also find the modes and their residuals.' }),
};

export const modeResults = {
  vectors: field.optional(
    field.matrix(
      'A mode for each eigenvalue, as columns, at unit modal mass. They come only with the option `vectors`.',
    ),
  ),
  residuals: field.optional(
    field.vector('The norm of Kx - λMx over that of x, for each mode. They come with the modes.'),
  ),
};
