import * as field from '../../../values/result-field';

export const results = {
  gainCrossovers: field.list(
    field.record('Each frequency at which the gain of the loop is 1, from the lowest.', {
      frequency: field.number('Where the gain is 1.', 'rad/s'),
      phaseMargin: field.number('The angle of -L there, above -180 and up to 180.', '°'),
      delayMargin: field.number('The least delay that brings L to -1 there.', 's'),
    }),
  ),
  phaseCrossovers: field.list(
    field.record(
      'Each frequency at which L is real and negative, from the lowest. 0 and the Nyquist frequency count.',
      {
        frequency: field.number('Where L is real and negative.', 'rad/s'),
        gainMargin: field.number('The ratio 1/|L| there.'),
      },
    ),
  ),
  phaseMargin: field.number('The phase margin that is least in size. It is infinite without a gain crossover.', '°'),
  gainMargin: field.number(
    'The gain margin that is nearest to 0 dB, as a ratio. It is infinite without a phase crossover.',
  ),
  modulusMargin: field.number('The least distance of L from -1.'),
  modulusFrequency: field.number('Where L comes nearest to -1. It may be infinite.', 'rad/s'),
  closedLoopStable: field.boolean('Whether every pole of the closed loop decays.'),
};

export type MarginFields = field.FieldsOf<typeof results>;
