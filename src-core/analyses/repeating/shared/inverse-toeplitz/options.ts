/** The option that the plain and the block analysis share. */
import * as z from 'zod';

export const toleranceOption = z.number().positive().lt(1).default(1e-13).meta({
  label: 'Tolerance',
  help: 'On the error, over the norm of the targets less their mean.',
  advanced: true,
});
