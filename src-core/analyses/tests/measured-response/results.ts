import * as field from '../../../values/result-field';

export const results = {
  channelNames: field.list(field.text('The name of each channel. Those without names are numbered from 1.')),
  peakMagnitudes: field.vector("Each channel's largest measured magnitude, in the units of its response."),
  peakFrequencies: field.vector('Where each channel has that magnitude.', 'rad/s'),
};

export type MeasuredResponseFields = field.FieldsOf<typeof results>;
