import * as field from '../../../values/result-field';
import { realOrComplexMatrix } from '../../shared/relations/results';

export const results = {
  method: field.choice('The arithmetic that ran. P and the eigenvalues are real or complex with it.', [
    'real',
    'complex',
  ]),
  P: realOrComplexMatrix('The change of coordinates. Its columns are the shared eigenvectors.'),
  eigenvalues: realOrComplexMatrix('Column k is the diagonal of P⁻¹AP for matrix k.'),
  offDiagonal: field.number('The sum of the squared moduli off the diagonals of all P⁻¹AP.'),
  history: field.list(field.number('That sum after each sweep.')),
  converged: field.boolean('Whether the last sweep changed the matrices by no more than 1e-12 of their norm.'),
  condition: field.number('The condition number of P, in the 2-norm.'),
};

export type DiagonalizationFields = field.FieldsOf<typeof results>;
