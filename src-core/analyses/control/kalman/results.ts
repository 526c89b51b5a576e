import * as field from '../../../values/result-field';

export const results = {
  L: field.matrix(
    "The gain of x' = Ax + Bu + L(y - Cx - Du), states × outputs. For a sampled model it is the predictor's.",
  ),
  P: field.matrix("The covariance of the estimate's error; for a sampled model, before that step's measurement."),
  poles: field.complexList('The poles of A - LC. Those of a sampled model are values of z.', '1/s'),
  updateGain: field.optional(
    field.matrix(
      "PC'(CPC' + R)⁻¹, which corrects the present state with the present measurement. It is absent in " +
        'continuous time.',
    ),
  ),
};

export type KalmanFields = field.FieldsOf<typeof results>;
