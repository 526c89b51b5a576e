import * as field from '../../../values/result-field';

const stepFigures = field.record(
  'The step figures, as [output][input], found on the true response whatever the times are. Only a step has them. ' +
    'An entry is null if the model is not stable or too lightly damped, or if the final value is 0.',
  {
    finalValue: field.number('The value at which the response settles.'),
    riseStart: field.number('When the response first reaches a tenth of its final value.', 's'),
    riseTime: field.number('The time from then until it first reaches nine tenths.', 's'),
    settlingTime: field.number('From when on the response stays within the settling band.', 's'),
    overshoot: field.number('How far the response exceeds its final value, as a share of that.', '%'),
    peakTime: field.nullable(field.number('When the overshoot is reached. It is null without overshoot.', 's')),
    undershoot: field.number('How far the response goes the wrong way, as a share of its final value.', '%'),
    undershootTime: field.nullable(field.number('When the undershoot is reached. It is null without undershoot.', 's')),
  },
);

export const results = {
  times: field.vector('The given times, or up to 20,000 that draw the curve within 1 % of its span.', 's'),
  outputs: field.either(
    field.tensor('For a step or an impulse, the outputs for each input in turn.', ['time', 'output', 'input']),
    field.tensor('For the other signals, the outputs at each time.', ['time', 'output']),
  ),
  stepInfo: field.optional(field.list(field.list(field.nullable(stepFigures)))),
};

export type TimeFields = field.FieldsOf<typeof results>;
