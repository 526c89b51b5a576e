import * as z from 'zod';
import { methodChoice, realMatrix } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

/** The misfit that counts as exact: half the digits. */
export const DEFAULT_TOLERANCE = 1e-8;

const WITH_PRIOR = { when: { method: ['auto', 'smoothing-newton'] } };

export const chainOptions = {
  method: methodChoice('Smoothing Newton if there is a prior, otherwise exact.', {
    exact: 'For modes without noise; needs four eigenpairs.',
    'smoothing-newton': 'For noisy modes: the physical chain nearest the prior that fits them.',
  }),
  prior: z
    .strictObject({
      C: realMatrix().meta({ label: 'Prior C', help: 'Symmetric and tridiagonal.' }),
      K: realMatrix().meta({ label: 'Prior K', help: 'Symmetric and tridiagonal.' }),
    })
    .optional()
    .meta({ label: 'Prior', help: 'The chain as designed. Noisy modes need one.', ...WITH_PRIOR }),
  noise: z
    .number()
    .positive()
    .default(0.08)
    .meta({
      label: 'Noise',
      help: 'The residual allowed, as a share of the inertia, damping and spring forces.',
      ...WITH_PRIOR,
    }),
  residualBound: z
    .number()
    .positive()
    .optional()
    .meta({
      label: 'Residual bound',
      help: 'Replaces the bound from the noise.',
      advanced: true,
      ...WITH_PRIOR,
    }),
  dampingWeight: z
    .number()
    .positive()
    .default(1)
    .meta({
      label: 'Damping weight',
      help: 'The cost of a change in C, against 1 for K.',
      advanced: true,
      ...WITH_PRIOR,
    }),
  tolerance: z
    .number()
    .positive()
    .default(DEFAULT_TOLERANCE)
    .meta({
      label: 'Tolerance',
      help: 'Without a prior: the largest relative misfit.',
      when: { method: ['auto', 'exact'] },
    }),
};

export type ChainOptions = OptionsOf<typeof chainOptions>;
