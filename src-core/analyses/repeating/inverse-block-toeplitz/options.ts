import * as z from 'zod';
import { denseMatrix, methodChoice } from '../../../values/schemas';
import { toleranceOption } from '../shared/inverse-toeplitz/declarations';

export const inverseBlockToeplitzOptions = {
  blocks: z.number().int().positive().meta({ label: 'Blocks', help: 'The rows of the grid, l.' }),
  blockSize: z.number().int().positive().meta({ label: 'Block size', help: 'The elements in a row, k.' }),
  method: methodChoice('Both lifts and then continuation, from one start after another.', {
    cayley: 'From a near start; turns the old eigenvectors. No repeated value within a class.',
    'local-ordering': 'From a near start; takes repeated values.',
  }),
  start: denseMatrix().optional().meta({ label: 'Start', help: 'A generator, l × k.', advanced: true }),
  tolerance: toleranceOption,
  maxIterations: z
    .number()
    .int()
    .positive()
    .default(200)
    .meta({ label: 'Most steps', help: 'For a named method.', advanced: true }),
};
