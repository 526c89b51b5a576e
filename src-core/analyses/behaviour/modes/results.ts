import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The method that ran.', ['dense', 'shift-invert']),
  poles: field.complexList(
    'The poles, by rising frequency. A conjugate pair is listed by its upper pole, and infinite poles are dropped. ' +
      'A transfer matrix gives the poles of its minimal realisation.',
  ),
  naturalFrequencies: field.vector(
    'The modulus |s| of each pole, with s = log(z)/dt if the model is sampled.',
    'rad/s',
  ),
  dampingRatios: field.vector('The ratio -Re s/|s| of each pole, so that 0.02 is 2 %.'),
  shapes: field.optional(
    field.either(
      field.matrix('The mode shapes, a column for each pole. They are absent for a transfer function.'),
      field.complexMatrix('They are complex unless every one is real.'),
    ),
  ),
  normalization: field.optional(
    field.choice(
      "How the shapes are scaled: to Φ'MΦ = I for an undamped symmetric structure, and otherwise to length 1. " +
        'It is absent when they are.',
      ['mass', 'length'],
    ),
  ),
  census: field.optional(
    field.record(
      'A count of modes by the inertia of K - ω²M. Only shift-invert on an undamped symmetric structure gives it.',
      {
        squaredFrequency: field.number('The ω² of the count, just under that of the last mode found.', 'rad²/s²'),
        count: field.integer('The number of modes that lie below it.'),
      },
    ),
  ),
  rigidBodyModes: field.optional(
    field.integer(
      'The number of modes whose strain energy is below rounding. Each is listed once, with the pole 0. ' +
        'Only a second-order model has this field.',
    ),
  ),
};

export type ModesFields = field.FieldsOf<typeof results>;
