import { keptWith } from '../../../base/lazy';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import type { OptimalGainProblem } from '../../../methods/synthesis/optimal-gain/problem';
import { regulatorProblem } from '../../../methods/synthesis/optimal-gain/regulator';
import type { Model } from '../../../models/model';
import { requireInputs } from '../../../models/system';
import { denseMatrix } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';
import { optionalWeight, sizedMatrix, weightMatrix, weightOption } from '../../shared/weights';

export const options = {
  Q: optionalWeight('State weight Q'),
  outputWeight: optionalWeight('Output weight W'),
  R: weightOption('Input weight R', 'Raise it for a gentler gain.'),
  N: denseMatrix().optional().meta({
    label: 'Cross weight N',
    help: 'States × inputs. Zero if empty.',
    advanced: true,
  }),
};

/** The problem that the options pose. It is kept with them, for the run and its checks. */
export const readProblem = keptWith((given: OptionsOf<typeof options>, model: Model): OptimalGainProblem => {
  const { system } = preciseForm(model);
  requireInputs(system);
  const { rows: states, cols: inputs } = system.B;
  return regulatorProblem(model, {
    W: given.outputWeight && weightMatrix('outputWeight', given.outputWeight, system.C.rows, 'output'),
    Q: weightMatrix('Q', given.Q, states, 'state'),
    R: weightMatrix('R', given.R, inputs, 'input'),
    N: sizedMatrix('N', given.N, states, inputs, 'states by inputs'),
  });
});
