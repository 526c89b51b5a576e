import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The method that ran.', ['schur', 'sign']),
  cuts: field.list(field.number('Where the bands meet, rising.')),
  T: field.matrix(
    'The real change of states that makes T⁻¹AT block diagonal. ' +
      "A transfer function's states are those of its controller form.",
  ),
  blocks: field.list(
    field.record('One for each band, from the lowest. A band without poles has no states.', {
      A: field.matrix("The band's block of T⁻¹AT."),
      B: field.matrix('Its rows of T⁻¹B.'),
      C: field.matrix('Its columns of CT.'),
      projectorNorm: field.number('The 2-norm of its spectral projector. It is 1 if the split is orthogonal.'),
      x: field.optional(
        field.matrix("Its share of the model's states, a row for each time. It is absent without times."),
      ),
    }),
  ),
  iterations: field.optional(
    field.list(field.integer('The Newton steps for each cut. Only the method sign gives them.')),
  ),
  x: field.optional(field.matrix("The model's states, a row for each time. It is absent without times.")),
};

export type UncoupleFields = field.FieldsOf<typeof results>;
