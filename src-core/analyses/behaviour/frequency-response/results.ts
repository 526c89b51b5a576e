import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The method that ran.', ['direct', 'modal', 'hessenberg', 'interpolation']),
  frequencies: field.vector('The grid. It rises, unless a list was given in another order.', 'rad/s'),
  response: field.complexTensor('The transfer matrix at each frequency.', ['frequency', 'output', 'input']),
  pieces: field.optional(
    field.list(
      field.record('Each interpolant that was accepted. Only the method interpolation gives them.', {
        range: field.list(field.number('The lowest and the highest frequency that it covers.', 'rad/s')),
        points: field.vector('The frequencies that it passes through.', 'rad/s'),
        cancelPoles: field.complexList('The poles that were multiplied out before interpolating, in s or z.'),
        cancelZeros: field.complexList('The zeros that were divided out before interpolating, in s or z.'),
      }),
    ),
  ),
  factorizations: field.optional(
    field.integer('The solves that the method interpolation took, those of discarded interpolants included.'),
  ),
  phase: field.tensor('The phase of each entry of the response, unwrapped.', ['frequency', 'output', 'input'], '°'),
  phaseBranch: field.choice(
    "How the phase's whole turns were chosen: from the model's poles and zeros, or for a large model along the grid.",
    ['model', 'grid'],
  ),
  condition: field.optional(field.number('The condition number of the eigenvectors. Only the method modal gives it.')),
  solvedDirectly: field.optional(
    field.integer(
      'How many frequencies were solved again directly, because the response is tiny there. ' +
        'It is given when auto chose modal or hessenberg.',
    ),
  ),
};

export type ResponseFields = field.FieldsOf<typeof results>;
