import * as field from '../../../values/result-field';
import { solidResults } from '../shared/solids/declarations';

export const results = {
  ...solidResults,
  integral: field.optional(field.number('The integral over the solid. It is absent with `potentialAt`.')),
  errorEstimate: field.optional(
    field.number('An estimate of its error, not a bound. It is absent with `potentialAt`.'),
  ),
  potentials: field.optional(
    field.list(field.number('The potential at each point. They come only with `potentialAt`.')),
  ),
  potentialErrors: field.optional(
    field.list(field.number("An estimate of each potential's error. They come with the potentials.")),
  ),
};

export type IntegralFields = field.FieldsOf<typeof results>;
