import * as field from '../../../values/result-field';
import { horizonMethodResults } from '../shared/finite-horizon/results';

export const results = {
  ...horizonMethodResults,
  times: field.vector('The times from the start. Those of a sampled model count steps.', 's'),
  P: field.list(field.matrix("For each time, the solution of the Riccati equation. The cost to go is half of x'Px.")),
  K: field.list(field.matrix('For each time, the gain of u = -Kx, inputs × states.')),
  x: field.optional(field.matrix('The optimal states, with a row for each time. It is absent without `x0`.')),
  u: field.optional(field.matrix('The optimal inputs, with a row for each time. It is absent without `x0`.')),
  cost: field.optional(field.number('The least cost over the whole horizon. It is absent without `x0`.')),
};

export type ScheduleFields = field.FieldsOf<typeof results>;
