import * as field from '../../../values/result-field';
import { accuracyResults } from '../shared/inverse-toeplitz/declarations';

export const results = {
  method: field.choice('The method that found the matrix.', ['cayley', 'local-ordering', 'continuation']),
  generator: field.matrix(
    'Row i is the first column of the block that lies i places from the diagonal, counted from 0.',
  ),
  evenEven: field.vector('The eigenvalues whose vectors are even across the blocks and even within each, rising.'),
  evenOdd: field.vector('Those that are even across the blocks and odd within each.'),
  oddEven: field.vector('Those that are odd across the blocks and even within each.'),
  oddOdd: field.vector('Those that are odd across the blocks and odd within each.'),
  ...accuracyResults,
};

export type InverseBlockToeplitzFields = field.FieldsOf<typeof results>;
