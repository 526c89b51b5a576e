import * as field from '../../../values/result-field';

export const results = {
  stable: field.boolean('Whether every pole decays.'),
  peakGain: field.number('The largest gain along the frequency axis (the L∞ norm), as a ratio.'),
  peakFrequency: field.number('Where the gain is largest. It is infinite if the feedthrough is the peak.', 'rad/s'),
  hInfinity: field.number('The H∞ norm: the peak gain of a stable model, and infinite otherwise.'),
  h2: field.number('The H2 norm. It is infinite for an unstable model, and for a continuous one with feedthrough.'),
  hankelSingularValues: field.nullable(field.vector('From the largest down. It is null for an unstable model.')),
};

export type NormFields = field.FieldsOf<typeof results>;
