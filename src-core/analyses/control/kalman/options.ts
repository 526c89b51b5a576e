import { refuseOption } from '../../../base/errors';
import { keptWith } from '../../../base/lazy';
import type { Matrix } from '../../../linalg/types';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { filterProblem } from '../../../methods/synthesis/optimal-gain/filter';
import type { OptimalGainProblem } from '../../../methods/synthesis/optimal-gain/problem';
import type { Model } from '../../../models/model';
import { requireOutputs, type System } from '../../../models/system';
import { denseMatrix } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { sizedMatrix, weightMatrix } from '../../shared/weights';

export const options = {
  Q: denseMatrix().meta({
    label: 'Process noise Q',
    help: 'The covariance of w: a matrix, its diagonal, or one number.',
  }),
  R: denseMatrix().meta({
    label: 'Measurement noise R',
    help: 'The covariance of v: a matrix, its diagonal, or one number.',
  }),
  G: denseMatrix().optional().meta({
    label: 'Noise input G',
    help: 'How w enters the state equation, states × noises. B if empty.',
  }),
  N: denseMatrix().optional().meta({
    label: 'Cross covariance N',
    help: 'Of w and v, noises × outputs. Zero if empty.',
    advanced: true,
  }),
};

/** The option G, once its size is tested; undefined if B stands for it. */
export function readNoiseInput(G: Matrix | undefined, { B }: System): Matrix | undefined {
  if ((G ?? B).cols === 0) {
    refuseOption('G', 'The model has no inputs, so the option "G" must say where the process noise enters.');
  }
  return G && sizedMatrix('G', G, B.rows, G.cols, 'with a row for each state');
}

/** The dual regulator that the options pose. It is kept with them, for the run and its checks. */
export const readProblem = keptWith((given: OptionsOf<typeof options>, model: Model): OptimalGainProblem => {
  const { system } = preciseForm(model);
  requireOutputs(system);
  const G = readNoiseInput(given.G, system);
  const noises = (G ?? system.B).cols;
  const outputs = system.C.rows;
  return filterProblem(model, {
    G,
    Q: weightMatrix('Q', given.Q, noises, 'column of G'),
    R: weightMatrix('R', given.R, outputs, 'output'),
    N: sizedMatrix('N', given.N, noises, outputs, 'noises by outputs'),
  });
});
