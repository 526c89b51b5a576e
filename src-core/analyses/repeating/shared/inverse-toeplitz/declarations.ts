/** The option and the result fields that the plain and the block analysis share. */
import * as z from 'zod';
import type { ToeplitzAnswer } from '../../../../methods/inverse/toeplitz/search';
import * as field from '../../../../values/result-field';

export const toleranceOption = z.number().positive().lt(1).default(1e-13).meta({
  label: 'Tolerance',
  help: 'On the error, over the norm of the targets less their mean.',
  advanced: true,
});

export const accuracyResults = {
  residual: field.number('The distance of the achieved eigenvalues from the wanted ones.'),
  condition: field.number("The condition number of the eigenvalues' derivatives by the matrix's entries."),
  iterations: field.integer('The Newton steps, from all starts together.'),
  history: field.list(field.number('The residual at the first start and after each step.')),
};

type AccuracyFields = field.FieldsOf<typeof accuracyResults>;

export function accuracyFields({ residual, condition, history }: ToeplitzAnswer): AccuracyFields {
  return { residual, condition, iterations: history.length - 1, history };
}
