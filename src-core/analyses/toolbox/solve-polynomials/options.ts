import * as z from 'zod';
import type { Request } from '../../analysis';
import { solverOptions } from '../../shared/polynomials/options';

export const options = {
  domain: z
    .enum(['real', 'complex'])
    .default('real')
    .meta({
      label: 'Solutions',
      help: 'With conj(z) in the equations, the solutions are complex either way.',
      choices: { real: 'Only the real ones.', complex: 'All of them.' },
    }),
  ...solverOptions,
};

export type SolvePolynomialsRequest = Request<'polynomial-system', typeof options>;
