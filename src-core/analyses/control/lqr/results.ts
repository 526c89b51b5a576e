import * as field from '../../../values/result-field';

export const results = {
  K: field.matrix('The optimal gain of u = -Kx, inputs × states.'),
  P: field.matrix("The stabilising solution of the Riccati equation. The least cost from the state x is x'Px."),
  poles: field.complexList('The poles of A - BK. Those of a sampled model are values of z.', '1/s'),
};

export type RegulatorFields = field.FieldsOf<typeof results>;
