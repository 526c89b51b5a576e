import * as field from '../../../values/result-field';

export const results = {
  parameters: field.vector(
    'For a named parameter or a spring its relative change: -0.15 is 15 % softer. For a matrix, the multiple of it that is added to K.',
  ),
  parameterNames: field.list(field.text('The name of each parameter.')),
  K: field.realMatrix('The updated stiffness matrix.'),
  modes: field.list(field.integer('The model mode that is matched with each measured frequency, counted from 0.')),
  measuredFrequencies: field.vector("The frequencies to match. Without measurements, the model's own.", 'rad/s'),
  frequencies: field.vector('The frequencies of those modes after the update.', 'rad/s'),
  shapes: field.matrix('Their shapes after the update, a column for each, at unit modal mass.'),
  initialFrequencies: field.vector('Their frequencies at the start.', 'rad/s'),
  objective: field.number('Half the sum of the squared relative frequency errors.'),
  sensitivity: field.matrix('The derivative of each frequency (row) by each parameter (column).', 'rad/s'),
  rank: field.integer('How many combinations of the parameters the frequencies determine.'),
  atBound: field.list(field.integer('The parameters that ended at a bound, counted from 0.')),
  starts: field.integer('How many starts were tried.'),
  iterations: field.integer('The steps from the start that gave the answer.'),
  history: field.list(field.number('The objective at that start and after each of its steps.')),
  converged: field.boolean('Whether that fit converged within `maxIterations` steps.'),
};

export type UpdateFields = field.FieldsOf<typeof results>;
