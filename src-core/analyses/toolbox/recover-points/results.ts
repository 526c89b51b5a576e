import { RECOVERY_METHODS } from '../../../methods/relations/points/recover';
import * as field from '../../../values/result-field';
import { borderTermField, polynomialFields, realOrComplexMatrix } from '../../shared/relations/results';

const relation = field.record('The exact relations through the points, over the same order ideal. Each is monic.', {
  ...polynomialFields,
  borderTerm: borderTermField,
});

export const results = {
  method: field.choice('The method whose points these are.', RECOVERY_METHODS),
  points: realOrComplexMatrix("A row for each point, in the model's variables: as many as the order ideal has terms."),
  physicalPoints: field.optional(
    realOrComplexMatrix("The points in the table's units. It is absent unless the model has `center` or `width`."),
  ),
  relations: field.list(relation),
  defect: field.number(
    "The largest column of a commutator of the given basis's multiplication matrices: 0 if it is exact.",
  ),
  distance: field.number(
    'The largest change in a column of a multiplication matrix, from the given basis to the exact one.',
  ),
  residuals: field.vector('At each point, the 2-norm of the given relations, once they are monic.'),
};

export type RecoveredFields = field.FieldsOf<typeof results>;
