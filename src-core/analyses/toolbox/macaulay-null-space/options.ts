import * as z from 'zod';
import { MAX_DEGREE_FOR_SVD } from '../../../methods/polynomials/fast-macaulay/model-null-space';
import { methodChoice } from '../../../values/schemas';
import type { Request } from '../../analysis';
import { basisOption } from '../../shared/polynomials/options';

export const options = {
  degree: z
    .number()
    .int()
    .nonnegative()
    .optional()
    .meta({ label: 'Degree', help: 'Of the matrix. If empty, the two largest degrees, summed, less 2.' }),
  nullity: z
    .number()
    .int()
    .nonnegative()
    .optional()
    .meta({ label: 'Nullity', help: 'Imposes the dimension, for noisy equations. If empty, it is found.' }),
  method: methodChoice(
    `The fast method above degree ${MAX_DEGREE_FOR_SVD} or without an explicit basis, and otherwise the SVD.`,
    {
      fast: 'Elimination on the generators of a Cauchy-like matrix: for high degrees.',
      svd: 'The singular value decomposition: the most accurate.',
    },
  ),
  basis: basisOption,
  explicit: z.boolean().default(true).meta({
    label: 'Explicit basis',
    help: 'Without it, the result holds only the compact form of the fast method.',
    advanced: true,
  }),
};

export type NullSpaceRequest = Request<'polynomial-system', typeof options>;
