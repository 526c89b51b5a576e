import * as z from 'zod';
import { DEFAULT_SWEEPS } from '../../../methods/relations/joint-diagonalization/sweeps';
import { methodChoice } from '../../../values/schemas';
import type { Request } from '../../analysis';

export const options = {
  maxSweeps: z
    .int()
    .min(1)
    .max(100_000)
    .default(DEFAULT_SWEEPS)
    .meta({ label: 'Most sweeps', help: 'A sweep visits every pair of coordinates once.' }),
  method: methodChoice('Starts from the eigenvectors of a combination, and stays real if they are.', {
    real: 'Real shears and rotations from the identity: for real matrices with real eigenvalues.',
    complex: 'Complex shears and rotations from the identity.',
  }),
};

export type DiagonalizationRequest = Request<'matrix-family', typeof options>;
