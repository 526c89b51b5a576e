import * as z from 'zod';
import type { EigenvalueFitSettings } from '../../../methods/inverse/affine/fit';
import type { AffineFamilyModel } from '../../../models/affine-family';
import { denseMatrix, methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const fitOptions = {
  eigenvalues: vector().meta({ label: 'Eigenvalues', help: 'The targets, in any order.' }),
  match: z
    .enum(['nearest', 'smallest', 'largest'])
    .default('nearest')
    .meta({
      label: 'Match with',
      help: "Which of the matrix's eigenvalues are fitted.",
      choices: {
        nearest: 'Those of least total squared distance. Decomposes the matrix in full.',
        smallest: 'The lowest. Keeps a large matrix sparse.',
        largest: 'The highest. Keeps a large matrix sparse.',
      },
    }),
  start: vector().optional().meta({ label: 'Start', help: 'A value for each parameter; zeros if empty.' }),
  method: methodChoice('Gauss-Newton.', {
    'gauss-newton': 'Damped; needs the fewest steps.',
    'riemannian-gradient': 'Short, steady steps from the matched eigenvectors alone.',
    'lift-project': 'The same steps from a full decomposition.',
  }),
  stepFactor: z
    .number()
    .positive()
    .default(1)
    .meta({
      label: 'Step factor',
      help: 'Multiplies each step; up to 2 is safe with nearest.',
      advanced: true,
      when: { method: ['riemannian-gradient', 'lift-project'] },
    }),
  penalty: z
    .strictObject({
      matrix: denseMatrix().meta({ label: 'L', help: 'A column for each parameter.' }),
      target: vector().meta({ label: 'd', help: 'A value for each row of L.' }),
    })
    .optional()
    .meta({ label: 'Penalty', help: 'Adds ½|Lx - d|² to the objective.', advanced: true }),
  tolerance: z.number().positive().optional().meta({
    label: 'Tolerance',
    help: "On the change of the matrix in a step; 1e-10 of the targets' norm if empty.",
    advanced: true,
  }),
  maxIterations: z.number().int().nonnegative().default(1000).meta({
    label: 'Most steps',
    help: 'At this limit the last parameters are returned, with a warning.',
    advanced: true,
  }),
};

/** With the method and the start that the options leave open. */
export function settingsOf(options: OptionsOf<typeof fitOptions>, { basis }: AffineFamilyModel): EigenvalueFitSettings {
  const method = options.method === 'auto' ? 'gauss-newton' : options.method;
  return { ...options, method, start: options.start ?? new Float64Array(basis.length) };
}
