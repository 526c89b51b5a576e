/** The result fields of a search for relations. */
import type { AssessedSearch } from '../../../../methods/relations/search/assess';
import { publishPolynomial } from '../../../../values/polynomials';
import * as field from '../../../../values/result-field';
import { borderTermField, exponentsField, polynomialFields } from '../../../shared/relations/results';

export const physicalField = field.record("The same polynomial in the table's units.", polynomialFields);

export const droppedRowsField = field.list(
  field.integer('The rows that were left out for a missing value, counted from 0.'),
);

const relation = field.record('The relations, as polynomials in the scaled variables that nearly vanish on the rows.', {
  ...polynomialFields,
  borderTerm: borderTermField,
  generator: field.optional(
    field.integer('The generator that the border term multiplies, counted from 0. It is absent without `generators`.'),
  ),
  residual: field.number('Its 2-norm over the scaled rows.'),
  forced: field.boolean('Whether it only keeps the order ideal closed. A forced relation is no law.'),
  physical: physicalField,
});

export const searchResults = {
  center: field.either(
    field.list(field.number('The centre of each variable: the scaled variables are (x - center) / width.')),
    field.complexList('They are all complex if one is.'),
  ),
  width: field.list(field.number('The width of each variable.')),
  orderIdeal: field.list(exponentsField('The terms that are independent on the rows, as a row of exponents each.')),
  orderIdealGenerators: field.optional(
    field.list(field.integer('The generator that each of those terms multiplies. It is absent without `generators`.')),
  ),
  complete: field.boolean('It is false if `maxDegree` ended the search.'),
  defect: field.nullable(
    field.number(
      'The largest column of a commutator of the multiplication matrices, which is 0 for an exact basis. It is null unless the relations form a complete basis.',
    ),
  ),
  relations: field.list(relation),
};

export type RelationSearchFields = field.FieldsOf<typeof searchResults>;

export function publishSearch(search: AssessedSearch): RelationSearchFields {
  const { hasGenerators } = search;
  const { center, width, names } = search.table;
  const isReal = center.every(({ im }) => im === 0);
  return {
    center: isReal ? center.map(({ re }) => re) : center,
    width,
    orderIdeal: search.ideal,
    orderIdealGenerators: hasGenerators ? search.idealGenerators : undefined,
    complete: search.complete,
    defect: search.defect,
    relations: search.relations.map(({ polynomial, physical, borderTerm, generator, residual, forced }) => ({
      ...publishPolynomial(polynomial, names),
      borderTerm,
      generator: hasGenerators ? generator : undefined,
      residual,
      forced,
      physical: publishPolynomial(physical, names),
    })),
  };
}
