import { formatNumber } from '../../../base/format';
import { keptWith } from '../../../base/lazy';
import { frobeniusNorm, matrixOf, subtract, transpose, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { indices, minimum } from '../../../linalg/vector';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { dampingRatio } from '../../../methods/dynamics/roots/poles';
import { optimalGain, type OptimalGain } from '../../../methods/synthesis/optimal-gain/optimal-gain';
import { congruent, poseProblem, type Problem, type Wording } from '../../../methods/synthesis/optimal-gain/problem';
import { convertModel } from '../../../models/convert';
import { inputName, stateName } from '../../../models/labels';
import type { ModelOfKind } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { requireInputs, standardForm, toModel, type System } from '../../../models/system';
import * as precise from '../../../numerics/precise/matrix';
import { precisePoles } from '../../../numerics/precise/poles';
import { denseMatrix } from '../../../values/schemas';
import { defineAnalysis, type OptionsOf, type Result } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';
import { optionalWeight, sizedMatrix, weightMatrix, weightOption } from '../../shared/weights';
import { checkOptimalGain } from '../shared/optimal-gain/checks';

const WORDS: Wording = {
  singularWeight: 'every input has to cost something.',
  sampledWeight: "R + B'PB",
  indefinite: 'some motion has a negative cost.',
  unreached: (mode) => `The model is not stabilizable: the inputs do not reach ${mode}, which does not decay.`,
  unweighted: (mode) =>
    `The cost does not see ${mode}, which lies on the stability boundary. Give that motion a weight in Q.`,
};

const closeLoop = (system: System, K: Matrix): System => ({
  ...system,
  A: subtract(system.A, multiply(system.B, K)),
  C: subtract(system.C, multiply(system.D, K)),
});

/** A model without outputs shows its first states instead. */
function withOutputs(system: System, model: StateSpaceModel): StateSpaceModel {
  if (system.C.rows > 0) return toModel(system, model);
  const shown = Math.min(system.A.rows, 10);
  const outputs = { C: matrixOf(shown, system.A.rows, (i, j) => Number(i === j)), D: zeros(shown, system.B.cols) };
  return toModel(
    { ...system, ...outputs },
    { inputNames: model.inputNames, outputNames: indices(shown).map((i) => stateName(model, i)) },
  );
}

const options = {
  Q: optionalWeight('State weight Q'),
  outputWeight: optionalWeight('Output weight W'),
  R: weightOption('Input weight R', 'Raise it for a gentler gain.'),
  N: denseMatrix()
    .optional()
    .meta({ label: 'Cross weight N', help: 'States × inputs. Zero if empty.', advanced: true }),
};

type Plant = ModelOfKind<'state-space' | 'transfer-function'>;

const problemFor = keptWith((given: OptionsOf<typeof options>, model: Plant): Problem => {
  const { A, B, system, inSections, toStandard, fromStandard } = preciseForm(model);
  requireInputs(system);
  const { C, D, dt } = system;
  const { rows: states, cols: inputs } = system.B;
  const basis = inSections ? { toGiven: toStandard(), fromGiven: fromStandard() } : undefined;
  const inWorkingStates = (X: precise.Operand): precise.PreciseMatrix =>
    basis ? precise.multiply(X, basis.toGiven) : precise.of(X);
  const W = weightMatrix('outputWeight', given.outputWeight, C.rows, 'output');
  const Q = congruent(weightMatrix('Q', given.Q, states, 'state'), inWorkingStates);
  const R = weightMatrix('R', given.R, inputs, 'input');
  const N = precise.transpose(
    inWorkingStates(transpose(sizedMatrix('N', given.N, states, inputs, 'states by inputs'))),
  );
  const withOutputCost = (weight: precise.Operand, X: Matrix, Y: Matrix): precise.PreciseMatrix =>
    given.outputWeight ? precise.add(weight, precise.multiply(transpose(X), W, Y)) : precise.of(weight);
  const weights = { Q: withOutputCost(Q, C, C), R: withOutputCost(R, D, D), N: withOutputCost(N, C, D) };
  return poseProblem({ A, B, ...weights, sampled: Boolean(dt) }, dt, WORDS, basis);
});

export const analysis = defineAnalysis({
  id: 'lqr',
  title: 'Optimal state feedback (LQR)',
  purpose: 'The gain that best trades the size of the motion against the control effort.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  options,
  help: `The feedback $u = -Kx$ minimises the integral, or in discrete time the sum, of

$$x^T Q x + u^T R u + 2 x^T N u + y^T W y.$$

A good start is a diagonal with one over the square of each signal's largest acceptable value. For a structure, weigh the outputs: its states are the displacements and then the velocities.

Every mode that does not decay must be reachable from the inputs, and the cost must see every mode on the stability boundary. $R$ must be positive definite; for a sampled model it is enough that $R + B^T P B$ is. The least cost from $x_0$ is $x_0^T P x_0$.`,
  references: [
    'A. Laub, "A Schur method for solving algebraic Riccati equations", 1979.',
    'T. Pappas, A. Laub and N. Sandell, "On the numerical solution of the discrete-time algebraic Riccati equation", 1980.',
  ],
  suggest: () => ({ Q: 1, R: 1 }),
  run(model, given): Result<OptimalGain> {
    const { K, P, poles, warnings } = optimalGain(problemFor(given, model));
    const coordinateNames = model.kind === 'state-space' ? model.coordinateNames : undefined;
    const closed = { ...toModel(closeLoop(standardForm(model), K), model), coordinateNames };
    return { fields: { K, P, poles }, warnings, derivedModels: [{ name: 'Closed loop', model: closed }] };
  },
  check: (fields, { model, options: given }) => checkOptimalGain(problemFor(given, model), fields, 'K').checks,
  present({ fields: { K, poles } }, { model: plant }) {
    const model = convertModel(plant, ['state-space']);
    const { A, system, inSections, toStandard } = preciseForm(plant);
    const openLoop = precisePoles(A, Boolean(model.dt));
    const damping = 100 * minimum([1, ...poles.map((pole) => dampingRatio(pole, model.dt))]);
    const responses = [
      { name: 'Closed loop', model: withOutputs(closeLoop(system, inSections ? multiply(K, toStandard()) : K), model) },
      { name: 'Open loop', model: withOutputs(system, model), muted: true },
    ];
    return {
      summary: `The optimal gain has the norm ${formatNumber(frobeniusNorm(K))}, and leaves every mode with at least ${formatNumber(damping, 3)} % damping.`,
      values: [
        { label: 'Gain norm', value: frobeniusNorm(K) },
        { label: 'Least damping', value: damping, unit: '%' },
      ],
      figures: [
        poleMap([rootSeries('Open loop', openLoop, 'crosses', true), rootSeries('Closed loop', poles)], model.dt),
        ...(poles.length > 0 ? [compareInTime('impulse', responses)] : []),
      ],
      tables: [
        matrixTable(
          'gain',
          'Gain K, for u = -Kx, with a column for each input',
          transpose(K),
          'State',
          (i) => stateName(model, i),
          (j) => inputName(model, j),
        ),
        poleTable('poles', 'Closed-loop modes', poles, model.dt),
      ],
    };
  },
});
