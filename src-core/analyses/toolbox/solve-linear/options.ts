import * as z from 'zod';
import { profile } from '../../../models/structured/fields';
import { complexList, methodChoice } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

export const linearOptions = {
  b: profile().meta({
    label: 'Right side',
    help: 'A list, or a formula: in x, y, z on a grid, otherwise in k and n.',
  }),
  method: methodChoice(
    'periodic-lu on a ring; otherwise direct, after trying chebyshev-moments if the band is very wide.',
    {
      direct: 'Sparse LU.',
      'periodic-lu': 'Any ring, with pivoting.',
      'periodic-ldl': "A positive definite ring, by LDL'.",
      'odd-even': 'A positive definite ring, by cyclic reduction.',
      'rank-one': 'A ring, as a correction to the opened chain.',
      chebyshev: 'One given ellipse.',
      'chebyshev-moments': 'Refits the ellipse from modified moments.',
      'chebyshev-shifted-moments': 'The same, from the moments of a shifted matrix.',
      'chebyshev-power': 'Refits from the last five residuals.',
      'chebyshev-arnoldi': 'Refits from four Arnoldi steps, which also correct x.',
    },
  ),
  tolerance: z.number().positive().lt(1).default(1e-10).meta({
    label: 'Tolerance',
    help: 'On the relative residual of an iteration.',
    advanced: true,
  }),
  maxIterations: z.int().min(1).default(10_000).meta({
    label: 'Most steps',
    help: 'An iteration that needs more is refused.',
    advanced: true,
  }),
  ellipse: z
    .strictObject({
      center: z.number().meta({ label: 'Centre' }),
      focalSquared: z.number().meta({ label: 'Focal distance squared' }),
    })
    .optional()
    .meta({
      label: 'First ellipse',
      help: 'It should hold the spectrum, but not the origin.',
      advanced: true,
    }),
  spectrum: complexList().optional().meta({
    label: 'Spectrum',
    help: 'Points to which the first ellipse is fitted.',
    advanced: true,
  }),
  estimatesPerFit: z
    .int()
    .min(1)
    .max(50)
    .default(5)
    .meta({ label: 'Estimates per fit', help: 'For the moment methods.', advanced: true }),
  fitEvery: z.int().min(1).default(30).meta({
    label: 'Steps between fits',
    help: 'At least twice the estimates, less one.',
    advanced: true,
  }),
  maxFits: z
    .int()
    .min(0)
    .default(10)
    .meta({ label: 'Most fits', help: 'Only a growing residual causes more.', advanced: true }),
};

export type LinearOptions = OptionsOf<typeof linearOptions>;
