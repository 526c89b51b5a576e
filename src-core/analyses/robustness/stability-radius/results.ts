import type { DissipativeHamiltonianModel } from '../../../models/dissipative-hamiltonian';
import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The method that ran.', ['level-set', 'subspace', 'two-sided', 'support']),
  radius: field.number(
    'The 2-norm of the least Δ found that puts a pole on the imaginary axis. It is infinite if none was found.',
  ),
  iterations: field.integer('The rounds of the search; for `support`, the frequencies that it tried.'),
  certified: field.boolean('Whether no smaller Δ exists. If not, `radius` is only an upper bound.'),
  subspaceDimension: field.optional(
    field.integer('The order of the last projected model. It is absent unless a subspace method ran.'),
  ),
  frequency: field.optional(
    field.number('Where the pole meets the axis. It is absent if the radius is infinite.', 'rad/s'),
  ),
  perturbation: field.optional(
    field.anyMatrix('That Δ, which is real where it can be. It is absent if the radius is infinite.'),
  ),
  reduced: field.optional(
    field.model<DissipativeHamiltonianModel>(
      'The last projected model, which Δ gives the same pole. It is absent unless `subspace` ran.',
    ),
  ),
};

export type RadiusFields = field.FieldsOf<typeof results>;
