import * as field from '../../../../values/result-field';

/** The fields that say how a finite horizon was solved. */
export const horizonMethodResults = {
  method: field.choice('The method that ran.', ['sign', 'stepping']),
  iterations: field.optional(field.integer('The steps of the matrix sign function. It is absent after `stepping`.')),
  V: field.optional(
    field.matrix(
      'The bases [U S] of the growing and the decaying half of the Hamiltonian matrix H, with the states above ' +
        'the costates. It is absent after `stepping`.',
    ),
  ),
  H1: field.optional(field.matrix('The growing half of H, with HU = U H1. It is absent after `stepping`.')),
};
