import { identity, transpose } from '../../../linalg/matrix';
import { observerLabels, observerSystem } from '../../../methods/synthesis/loop-models';
import { updateGainFor } from '../../../methods/synthesis/optimal-gain/filter';
import { optimalGain } from '../../../methods/synthesis/optimal-gain/solve';
import { convertModel } from '../../../models/convert';
import { standardForm, toModel } from '../../../models/system';
import { defineAnalysis, type Result } from '../../analysis';
import { checkFilter } from './checks';
import { options, readProblem } from './options';
import { presentFilter } from './present';
import { results, type KalmanFields } from './results';

export const analysis = defineAnalysis({
  id: 'kalman',
  title: 'Kalman filter',
  purpose: 'The observer that estimates the states best from noisy measurements.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  keywords: ['lqe', 'dlqe', 'Kalman-Bucy filter', 'state estimator', 'optimal observer', 'Riccati equation', 'noise'],
  options,
  results,
  help: `White noise $Gw$ enters the state and $v$ the output. The steady filter is

$$\\dot{\\hat x} = A \\hat x + B u + L (y - C \\hat x - D u),$$

and $P$ is the covariance of its error. A larger $Q$, or a smaller $R$, makes it quicker and noisier.

For a sampled model $L$ and $P$ belong to the predictor, which estimates the next state. The **update gain** $P C^T (C P C^T + R)^{-1}$ corrects the present state with the present measurement.`,
  references: [
    'R. Kalman and R. Bucy, "New results in linear filtering and prediction theory", 1961.',
    'A. Laub, "A Schur method for solving algebraic Riccati equations", 1979.',
  ],
  suggest(model) {
    const hasInputs = model.kind === 'transfer-function' || model.B?.cols;
    return { Q: 1, R: 1, G: hasInputs ? undefined : identity(standardForm(model).A.rows) };
  },
  run(model, given): Result<KalmanFields> {
    const problem = readProblem(given, model);
    const { K, P, poles, workingP, warnings } = optimalGain(problem);
    const L = transpose(K);
    const updateGain = model.dt ? updateGainFor(problem, workingP) : undefined;
    const labels = observerLabels(convertModel(model, ['state-space']));
    const filter = toModel(observerSystem(standardForm(model), L), labels);
    return { fields: { L, P, poles, updateGain }, warnings, derivedModels: [{ name: 'Kalman filter', model: filter }] };
  },
  check: (fields, { model, options }) => checkFilter(fields, readProblem(options, model)),
  present: ({ fields }, { model, options }) => presentFilter(fields, model, options.G),
});
