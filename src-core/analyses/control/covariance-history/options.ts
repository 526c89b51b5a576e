import { keptWith } from '../../../base/lazy';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { requireDefiniteR } from '../../../methods/synthesis/definite';
import { filterHorizon, type ScaledHorizon } from '../../../methods/synthesis/finite-horizon/scaling';
import { FILTER_WORDING } from '../../../methods/synthesis/wording';
import type { Model } from '../../../models/model';
import { requireSignals } from '../../../models/system';
import { denseMatrix, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { requireTimes } from '../../shared/time-options';
import { weightMatrix, weightOption } from '../../shared/weights';
import { horizonMethodOption, indefiniteWarnings } from '../shared/finite-horizon/options';

export const options = {
  Q: denseMatrix().meta({
    label: 'Process noise Q',
    help: 'The covariance of the noise that enters through B: a matrix, its diagonal, or one number.',
  }),
  R: weightOption('Measurement noise R'),
  P0: denseMatrix().optional().meta({ label: 'Initial covariance P0', help: 'Of the first estimate. Zero if empty.' }),
  times: vector().meta({ label: 'Times', help: 'In seconds, or in steps if the model is sampled.' }),
  method: horizonMethodOption,
};

export interface CovarianceStudy {
  times: Float64Array;
  scaled: ScaledHorizon;
  warnings: string[];
}

/** What the options ask of the model. It is kept with them, for the run, its checks and its figures. */
export const readStudy = keptWith((given: OptionsOf<typeof options>, model: Model): CovarianceStudy => {
  const { A, B, C, dt } = preciseForm(model).system;
  requireSignals(C.rows, B.cols);
  requireTimes('times', given.times, dt);
  const Q = weightMatrix('Q', given.Q, B.cols, 'input');
  const R = weightMatrix('R', given.R, C.rows, 'output');
  const P0 = weightMatrix('P0', given.P0, A.rows, 'state');
  requireDefiniteR(R, FILTER_WORDING);
  return {
    times: given.times,
    scaled: filterHorizon(model, { Q, R, P0 }),
    warnings: indefiniteWarnings({ Q, P0 }),
  };
});
