import * as field from '../../../values/result-field';
import { horizonMethodResults } from '../shared/finite-horizon/results';

export const results = {
  ...horizonMethodResults,
  times: field.vector('The times from the start. Those of a sampled model count steps.', 's'),
  P: field.list(
    field.matrix(
      "For each time, the covariance of the estimate's error; for a sampled model, before that step's measurement.",
    ),
  ),
  L: field.list(
    field.matrix("For each time, the gain on the measurement: PC'R⁻¹, or for a sampled model PC'(R + CPC')⁻¹."),
  ),
};

export type CovarianceFields = field.FieldsOf<typeof results>;
