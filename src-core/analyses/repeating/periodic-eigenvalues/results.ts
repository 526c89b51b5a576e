import * as field from '../../../values/result-field';
import { modeResults } from '../shared/spectrum/declarations';

export const results = {
  method: field.choice('The method that ran.', [
    'band',
    'rank-one',
    'rank-one-newton',
    'sturm-determinant',
    'sturm-elimination',
    'sturm-pivoted',
  ]),
  eigenvalues: field.optional(
    field.vector(
      'The chosen eigenvalues, rising. Of a structure, they are the squares of its natural frequencies. With `phases`, `bands` takes their place.',
    ),
  ),
  bands: field.optional(
    field.matrix('The chosen eigenvalues, a row for each Floquet phase. They come only with `phases`.'),
  ),
  evaluations: field.optional(
    field.integer('The Sturm counts or the Newton steps; 0 for `band` and `rank-one`. It is absent with `phases`.'),
  ),
  sigma: field.optional(
    field.number("σ, where the symmetric ring is T + σuu' with T tridiagonal. Only `rank-one` gives it."),
  ),
  splitEigenvalues: field.optional(field.vector('The eigenvalues of that T, rising. Only `rank-one` gives them.')),
  ...modeResults,
};

export type RingFields = field.FieldsOf<typeof results>;
