import * as field from '../../../values/result-field';
import { modeResults } from '../shared/spectrum/declarations';

export const results = {
  method: field.choice('The method that ran.', ['circulant-brent', 'circulant-bisection', 'band']),
  eigenvalues: field.vector(
    'The chosen eigenvalues, rising. Of a structure, they are the squares of its natural frequencies.',
  ),
  brackets: field.optional(
    field.list(
      field.list(
        field.number(
          'For each eigenvalue, the two of the circulant between which it lies. Only the circulant methods give them.',
        ),
      ),
    ),
  ),
  evaluations: field.optional(
    field.integer('How often the inertia was evaluated. Only the circulant methods give it.'),
  ),
  ...modeResults,
};

export type ChainSpectrumFields = field.FieldsOf<typeof results>;
