import * as z from 'zod';
import { anyDenseMatrix, denseMatrix, methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { poleOptions } from '../shared/placement/options';

/** An advanced option, shown for these methods alone. */
const only = (...methods: string[]): z.GlobalMeta => ({ advanced: true, when: { method: methods } });

export const options = {
  ...poleOptions,
  observer: z.boolean().default(false).meta({
    label: 'Design an observer',
    help: 'Place the poles of A - LC by a gain L on the outputs, instead of those of A - BK.',
  }),
  method: methodChoice('The least sensitive poles that it can find, by whichever method fits.', {
    'quasi-newton': "Minimises the poles' condition numbers, with weights if you wish.",
    'power-sor': 'Makes the eigenvectors nearly orthogonal. It starts from anywhere, but conditions less well.',
    staircase: 'Any inputs and any repeated poles, at once, without regard to sensitivity.',
    hessenberg: 'One input, where the gain is unique. The most accurate.',
  }),
  weights: vector()
    .optional()
    .meta({
      label: 'Pole weights',
      help: 'A positive number for each pole, the same within a pair. A heavier pole is made less sensitive.',
      ...only('auto', 'quasi-newton'),
    }),
  startVectors: anyDenseMatrix()
    .optional()
    .meta({
      label: 'Start vectors',
      help: 'A first guess of the eigenvectors, a column for each pole. Random if empty.',
      ...only('auto', 'quasi-newton', 'power-sor'),
    }),
  pairWeights: denseMatrix()
    .optional()
    .meta({
      label: 'Angle weights',
      help: 'Symmetric, with a row for each pole: how much the angle between two eigenvectors counts.',
      ...only('power-sor'),
    }),
  alphaSquared: z
    .number()
    .positive()
    .optional()
    .meta({
      label: 'Shift α²',
      help: 'Larger is slower and safer. If empty, 1.05 (n - 1) times the largest squared, normalised angle weight.',
      ...only('power-sor'),
    }),
  omega: z
    .number()
    .positive()
    .optional()
    .meta({ label: 'Over-relaxation ω', help: '2 if empty. Up to about 3 is often faster.', ...only('power-sor') }),
  tolerance: z
    .number()
    .positive()
    .optional()
    .meta({
      label: 'Tolerance',
      help: 'Stop when the unit eigenvectors move less than this: 1e-6 if empty, and 1e-3 for power-sor.',
      ...only('quasi-newton', 'power-sor'),
    }),
  maxIterations: z
    .number()
    .int()
    .positive()
    .optional()
    .meta({
      label: 'Most iterations',
      help: '3000 if empty, and 5000 for power-sor.',
      ...only('quasi-newton', 'power-sor'),
    }),
  rankTolerance: z.number().nonnegative().lt(1).optional().meta({
    label: 'Rank tolerance',
    help: 'A coupling below this share of the norm of A counts as none. If empty, 10 (states + inputs) times the rounding unit.',
    advanced: true,
  }),
};

export type PlacementOptions = OptionsOf<typeof options>;
