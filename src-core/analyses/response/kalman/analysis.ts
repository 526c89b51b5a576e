import { refuseOption } from '../../../errors';
import { formatNumber } from '../../../figures/format';
import { diagonal, identity, sideBySide, subtract, symmetricPart, transpose, zeros } from '../../../linalg/matrix';
import { multiply, timesTranspose } from '../../../linalg/product';
import type { Complex, Matrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import { inputName, outputName, stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { requireOutputs, standardForm, toModel, type System } from '../../../models/system';
import { continuousPole } from '../../../numerics/poles';
import { measurementGain } from '../../../numerics/riccati';
import { denseMatrix } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';
import { sizedMatrix, weightMatrix } from '../../shared/weights';
import { optimalGain, type Wording } from '../lqr/optimal-gain';

const WORDS: Wording = {
  singularWeight: 'every measurement has to carry some noise.',
  indefinite: "Q - N R⁻¹ N' must be positive semidefinite, or the noises would have a negative variance.",
  unreached: (mode) => `The model is not detectable: the outputs do not see ${mode}, which does not decay.`,
  unweighted: (mode) =>
    `No process noise drives ${mode}, which lies on the stability boundary. Give that motion some noise, through G and Q.`,
};

interface KalmanFields {
  L: Matrix;
  P: Matrix;
  poles: Complex[];
  updateGain?: Matrix;
}

/** From the inputs and the measured outputs to the estimated states. */
function estimator({ A, B, C, D, dt }: System, L: Matrix, model: StateSpaceModel): StateSpaceModel {
  const inputs = sideBySide(subtract(B, multiply(L, D)), L);
  return toModel(
    { A: subtract(A, multiply(L, C)), B: inputs, C: identity(A.rows), D: zeros(A.rows, inputs.cols), dt },
    {
      inputNames: [
        ...indices(B.cols).map((j) => inputName(model, j)),
        ...indices(C.rows).map((i) => outputName(model, i)),
      ],
      outputNames: indices(A.rows).map((i) => stateName(model, i)),
    },
  );
}

export const analysis = defineAnalysis({
  id: 'kalman',
  title: 'Kalman filter',
  purpose: 'The observer that estimates the states best from noisy measurements.',
  question: 'control',
  kinds: ['state-space'],
  options: {
    Q: denseMatrix().meta({
      label: 'Process noise Q',
      help: 'The covariance of w: a matrix, its diagonal, or one number.',
    }),
    R: denseMatrix().meta({
      label: 'Measurement noise R',
      help: 'The covariance of v: a matrix, its diagonal, or one number.',
    }),
    G: denseMatrix()
      .optional()
      .meta({ label: 'Noise input G', help: 'How w enters the state equation, states × noises. B if empty.' }),
    N: denseMatrix()
      .optional()
      .meta({ label: 'Cross covariance N', help: 'Of w and v, noises × outputs. Zero if empty.', advanced: true }),
  },
  help: `White noise $Gw$ enters the state and $v$ the output. The steady filter is

$$\\dot{\\hat x} = A \\hat x + B u + L (y - C \\hat x - D u),$$

and $P$ is the covariance of its error. A larger $Q$, or a smaller $R$, makes it quicker and noisier.

For a sampled model $L$ and $P$ belong to the predictor, which estimates the next state. The **update gain** $P C^T (C P C^T + R)^{-1}$ corrects the present state with the present measurement.`,
  references: [
    'R. Kalman and R. Bucy, "New results in linear filtering and prediction theory", 1961.',
    'A. Laub, "A Schur method for solving algebraic Riccati equations", 1979.',
  ],
  suggest: (model) => ({ Q: 1, R: 1, G: model.B?.cols ? undefined : identity(standardForm(model).A.rows) }),
  run(model, options): Result<KalmanFields, { noisy: System; openLoop: Complex[] }> {
    const system = standardForm(model);
    requireOutputs(system);
    const { A, B, C, dt } = system;
    const G = options.G ? sizedMatrix('G', options.G, A.rows, options.G.cols, 'with a row for each state') : B;
    if (G.cols === 0)
      refuseOption('G', 'The model has no inputs, so the option "G" must say where the process noise enters.');
    const Q = symmetricPart(timesTranspose(multiply(G, weightMatrix('Q', options.Q, G.cols, 'column of G')), G));
    const R = weightMatrix('R', options.R, C.rows, 'output');
    const N = multiply(G, sizedMatrix('N', options.N, G.cols, C.rows, 'noises by outputs'));
    const { K, P, poles, openLoop, checks } = optimalGain(
      { A: transpose(A), B: transpose(C), Q, R, N, sampled: Boolean(dt) },
      dt,
      WORDS,
    );
    const L = transpose(K);
    return {
      fields: { L, P, poles, updateGain: dt ? measurementGain(C, R, P, true) : undefined },
      checks,
      warnings: [],
      derivedModels: [{ name: 'Kalman filter', model: estimator(system, L, model) }],
      details: { noisy: { A, B: G, C, D: zeros(C.rows, G.cols), dt }, openLoop },
    };
  },
  present({ fields: { L, P, poles }, details }, { model }) {
    const { noisy, openLoop } = details!;
    const labels = {
      inputNames: indices(noisy.B.cols).map((j) => `w${j + 1}`),
      outputNames: model.outputNames,
      outputUnits: model.outputUnits,
    };
    const errors = [
      { name: 'With the filter', model: toModel({ ...noisy, A: subtract(noisy.A, multiply(L, noisy.C)) }, labels) },
      { name: 'Without measurements', model: toModel(noisy, labels), muted: true },
    ];
    const deviations = diagonal(P).map((variance) => Math.sqrt(Math.max(0, variance)));
    const slowest = maximum([0, ...poles.map((pole) => -1 / continuousPole(pole, model.dt).re)]);
    const columnName = (j: number): string =>
      j === 0 ? 'Standard deviation' : `Gain from ${outputName(model, j - 1)}`;
    return {
      summary: `The estimate's error dies away with a time constant of ${formatNumber(slowest, 3)} s at the slowest; its largest standard deviation is ${formatNumber(maximum([0, ...deviations]), 3)}.`,
      values: [{ label: 'Slowest time constant', value: slowest, unit: 's' }],
      figures: [
        poleMap([rootSeries('Model', openLoop, 'crosses', true), rootSeries('Filter', poles)], model.dt),
        {
          ...compareInTime('impulse', errors, "The output estimate's error after an impulse of process noise"),
          id: 'estimation-error',
        },
      ],
      tables: [
        matrixTable(
          'gain',
          'Error of each state, and the gain L',
          sideBySide({ rows: L.rows, cols: 1, data: deviations }, L),
          'State',
          (i) => stateName(model, i),
          columnName,
        ),
        poleTable('poles', "The filter's modes", poles, model.dt),
      ],
    };
  },
});
