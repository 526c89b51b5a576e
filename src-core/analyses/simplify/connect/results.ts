import type { FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import * as field from '../../../values/result-field';

export const results = {
  model: field.model<FirstOrderModel>(
    'The connected model. Two transfer functions with one channel give a transfer function, unless polynomials in z ' +
      'would lose the response; anything else gives a state-space model. Read its kind.',
  ),
  stable: field.boolean('Whether every pole of the connected model decays, hidden ones included.'),
};

export type ConnectFields = field.FieldsOf<typeof results>;
