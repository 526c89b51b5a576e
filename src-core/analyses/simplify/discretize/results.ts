import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The method that ran.', ['zoh', 'foh', 'tustin', 'matched']),
  model: field.model<FirstOrderModel>(
    'The sampled model. It is a transfer function for one with a single channel and for the method matched, ' +
      'unless polynomials in z would lose the response; otherwise it is a state-space model. Read its kind.',
  ),
};

export type DiscretizeFields = field.FieldsOf<typeof results>;
