import * as field from '../../../values/result-field';

export const results = {
  poles: field.complexList('The measured eigenvalues by rising frequency, one of each conjugate pair.', 'rad/s'),
  naturalFrequencies: field.vector('The magnitude of each pole.', 'rad/s'),
  dampingRatios: field.vector('The damping of each pole, as a share of critical damping.'),
  autoMac: field.matrix('The modal assurance criterion of each shape with each: 1 for two that look alike.'),
};

export type MeasuredModesFields = field.FieldsOf<typeof results>;
