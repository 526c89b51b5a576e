import * as field from '../../../values/result-field';
import { accuracyResults } from '../shared/inverse-toeplitz/declarations';

export const results = {
  method: field.choice('The method that found the matrix.', [
    'continuation',
    'cayley',
    'local-ordering',
    'global-ordering',
    'isospectral-flow',
  ]),
  column: field.vector('The first column of the matrix.'),
  rho: field.optional(
    field.number('The ρ at which continuation succeeded. It is absent if no continuation found the matrix.'),
  ),
  even: field.vector("The matrix's eigenvalues that have symmetric eigenvectors, rising."),
  odd: field.vector('Those that have skew-symmetric eigenvectors, rising.'),
  ...accuracyResults,
};

export type InverseToeplitzFields = field.FieldsOf<typeof results>;
