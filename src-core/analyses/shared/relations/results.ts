/** The fields of a published polynomial. */
import type { Dense } from '../../../linalg/complex-matrix';
import type { Exponents } from '../../../numerics/multivariate/polynomial';
import * as field from '../../../values/result-field';

/** A term, as the power of each variable. */
export function exponentsField(meaning: string): field.ResultField<Exponents> {
  return field.list(field.integer(meaning));
}

export const polynomialFields = {
  exponents: field.list(exponentsField('A row for each term, with the power of each variable.')),
  coefficients: field.either(
    field.list(field.number('The coefficient of each term.')),
    field.complexList('They are all complex if one is.'),
  ),
  text: field.text('The polynomial as a formula, with every digit. In it, the name "Shaft speed" is `Shaft_speed`.'),
};

export const borderTermField = exponentsField('The exponents of the border term that leads the relation.');

/** A matrix that is real if its entries are. */
export function realOrComplexMatrix(meaning: string): field.ResultField<Dense> {
  return field.either(field.matrix(meaning), field.complexMatrix(meaning));
}
