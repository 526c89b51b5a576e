import { refuseOption } from '../../../base/errors';
import { formatNumber } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import { diagonal, identity, sideBySide, subtract, transpose, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex, Matrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { continuousPole } from '../../../methods/dynamics/roots/poles';
import { optimalGain } from '../../../methods/synthesis/optimal-gain/optimal-gain';
import { poseProblem, type Problem, type Wording } from '../../../methods/synthesis/optimal-gain/problem';
import { convertModel } from '../../../models/convert';
import { inputName, outputName, stateName } from '../../../models/labels';
import type { ModelOfKind } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { requireOutputs, standardForm, toModel, type System } from '../../../models/system';
import { preciseRegulator } from '../../../numerics/equations/riccati-newton';
import * as precise from '../../../numerics/precise/matrix';
import { precisePoles } from '../../../numerics/precise/poles';
import { denseMatrix } from '../../../values/schemas';
import { defineAnalysis, type OptionsOf, type Result } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';
import { sizedMatrix, weightMatrix } from '../../shared/weights';
import { checkOptimalGain } from '../shared/optimal-gain/checks';
import { checkUpdateGain, updateGainFor } from './update-gain';

const WORDS: Wording = {
  singularWeight: 'every measurement has to carry some noise.',
  sampledWeight: "R + CPC'",
  indefinite: 'some blend of the noises has a negative variance.',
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

const options = {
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
};

type Plant = ModelOfKind<'state-space' | 'transfer-function'>;

/** G, in the working states. */
function noiseInput(model: Plant, given: Matrix | undefined): precise.PreciseMatrix {
  const { B, inSections, fromStandard } = preciseForm(model);
  if ((given ?? B.high).cols === 0)
    refuseOption('G', 'The model has no inputs, so the option "G" must say where the process noise enters.');
  if (!given) return B;
  const G = sizedMatrix('G', given, B.high.rows, given.cols, 'with a row for each state');
  return inSections ? precise.multiply(fromStandard(), G) : precise.of(G);
}

/** The regulator whose gain is L'. */
const dualProblem = keptWith((given: OptionsOf<typeof options>, model: Plant): Problem => {
  const { A, system, inSections, toStandard, fromStandard } = preciseForm(model);
  requireOutputs(system);
  const { C, dt } = system;
  const G = noiseInput(model, given.G);
  const noises = G.high.cols;
  const regulator = preciseRegulator({
    A: precise.transpose(A),
    B: transpose(C),
    Q: precise.multiply(G, weightMatrix('Q', given.Q, noises, 'column of G'), precise.transpose(G)),
    R: weightMatrix('R', given.R, C.rows, 'output'),
    N: precise.multiply(G, sizedMatrix('N', given.N, noises, C.rows, 'noises by outputs')),
    sampled: Boolean(dt),
  });
  const basis = inSections ? { toGiven: transpose(fromStandard()), fromGiven: transpose(toStandard()) } : undefined;
  return poseProblem(regulator, dt, WORDS, basis);
});

export const analysis = defineAnalysis({
  id: 'kalman',
  title: 'Kalman filter',
  purpose: 'The observer that estimates the states best from noisy measurements.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  options,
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
    const problem = dualProblem(given, model);
    const { K, P, poles, warnings, cost } = optimalGain(problem);
    const L = transpose(K);
    const filter = estimator(standardForm(model), L, convertModel(model, ['state-space']));
    return {
      fields: { L, P, poles, updateGain: model.dt ? updateGainFor(problem, cost) : undefined },
      warnings,
      derivedModels: [{ name: 'Kalman filter', model: filter }],
    };
  },
  check({ L, P, poles, updateGain }, { model, options: given }) {
    const problem = dualProblem(given, model);
    const { checks, cost } = checkOptimalGain(problem, { K: transpose(L), P, poles }, 'L');
    return updateGain ? [...checks, checkUpdateGain(problem, updateGain, cost)] : checks;
  },
  present({ fields: { L, P, poles } }, { model: plant, options: given }) {
    const model = convertModel(plant, ['state-space']);
    const { A, system, inSections, fromStandard } = preciseForm(plant);
    const G = noiseInput(plant, given.G).high;
    const noisy = { ...system, B: G, D: zeros(system.C.rows, G.cols) };
    const correction = multiply(inSections ? multiply(fromStandard(), L) : L, noisy.C);
    const openLoop = precisePoles(A, Boolean(model.dt));
    const labels = {
      inputNames: indices(noisy.B.cols).map((j) => `w${j + 1}`),
      outputNames: model.outputNames,
      outputUnits: model.outputUnits,
    };
    const errors = [
      { name: 'With the filter', model: toModel({ ...noisy, A: subtract(noisy.A, correction) }, labels) },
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
