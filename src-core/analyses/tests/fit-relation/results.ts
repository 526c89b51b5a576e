import type { ColumnFit } from '../../../methods/relations/fit/fit-column';
import { publishPolynomial } from '../../../values/polynomials';
import * as field from '../../../values/result-field';
import { polynomialFields } from '../../shared/relations/results';
import { droppedRowsField, physicalField, searchResults } from '../shared/relations/results';

const modelFields = {
  ...polynomialFields,
  physical: physicalField,
  size: field.integer('The number of terms that were fitted: the first so many of the order ideal.'),
  residual: field.number("The 2-norm of the error over the fitted rows, in the target's units."),
  validationResidual: field.nullable(field.number('The same over the rows held back. It is null without such rows.')),
  condition: field.number("The condition number of the terms' values on the fitted rows."),
};

export const results = {
  method: field.choice('The method that ran.', ['extended-abm', 'projection']),
  inputs: field.list(field.text('The other columns. They are the variables of every polynomial in the result.')),
  droppedRows: droppedRowsField,
  ...searchResults,
  candidates: field.list(
    field.record(
      'The models within `maxResidual`, from the smallest, as polynomials in the scaled inputs.',
      modelFields,
    ),
  ),
  fit: field.record(
    'The candidate that predicts the rows held back best, or without such rows the first.',
    modelFields,
  ),
};

export type FitRelationFields = field.FieldsOf<typeof results>;

export function publishCandidates({ candidates, search }: ColumnFit): FitRelationFields['candidates'] {
  const { names } = search.table;
  return candidates.map(({ polynomial, physical, size, residual, validationResidual, condition }) => ({
    ...publishPolynomial(polynomial, names),
    physical: publishPolynomial(physical, names),
    size,
    residual,
    validationResidual: validationResidual ?? null,
    condition,
  }));
}
