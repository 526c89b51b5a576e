import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The method that ran.', ['exact', 'smoothing-newton']),
  C: field.realMatrix('The damping matrix, which is tridiagonal.'),
  K: field.realMatrix('The stiffness matrix, which is tridiagonal.'),
  dampers: field.vector('The damper between each mass and the next.'),
  springs: field.vector('The spring between each mass and the next.'),
  groundDampers: field.vector('The damper between each mass and the ground.'),
  groundSprings: field.vector('The spring between each mass and the ground.'),
  residual: field.number('The norm of the forces that the chain leaves unbalanced in the measured modes.'),
  physical: field.boolean('Whether no spring or damper is negative.'),
  unique: field.optional(field.boolean('Whether the modes determine every element. Only `exact` gives it.')),
  condition: field.optional(field.number('The condition number of the scaled equations. Only `exact` gives it.')),
  residualBound: field.optional(field.number('The residual that was allowed. Only `smoothing-newton` gives it.')),
  distance: field.optional(
    field.number(
      'The distance from the prior, over the upper triangles of K and of the weighted C. Only `smoothing-newton` gives it.',
    ),
  ),
  iterations: field.optional(field.integer('The Newton steps. Only `smoothing-newton` gives it.')),
  history: field.optional(
    field.list(
      field.number('The optimality error at the start and after each step. Only `smoothing-newton` gives it.'),
    ),
  ),
};

export type ChainFields = field.FieldsOf<typeof results>;
