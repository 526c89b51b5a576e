import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The solver of the quadratic conditions. `stages` says whether there were any.', [
    'bender-telen',
  ]),
  stages: field.list(
    field.choice(
      'What ran, in order. With one input or one output the conditions are linear, and `bender-telen` has nothing to solve.',
      ['linear-conditions', 'bender-telen', 'newton'],
    ),
  ),
  gains: field.list(
    field.matrix('Every real K for which u = -Ky gives the poles, from the smallest in the Frobenius norm.'),
  ),
  poleErrors: field.list(
    field.number("For each real gain, the largest miss of a closed-loop pole, relative to that pole's size or to 1."),
  ),
  complexGains: field.list(field.complexMatrix('The solutions that are not real. They are not refined.')),
  complexCount: field.integer('The number of gains in both lists together.'),
  unlistedCount: field.integer('The number of solutions that are infinite, or repeat another.'),
};

export type OutputFeedbackFields = field.FieldsOf<typeof results>;
