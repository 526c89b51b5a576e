import { formatNumber } from '../../../figures/format';
import { add, frobeniusNorm, matrixOf, subtract, transpose, zeros } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import type { Complex, Matrix } from '../../../linalg/types';
import { indices, minimum } from '../../../linalg/vector';
import { inputName, stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { requireInputs, standardForm, toModel, type System } from '../../../models/system';
import { dampingRatio } from '../../../numerics/poles';
import { denseMatrix } from '../../../values/schemas';
import { defineAnalysis, type Result } from '../../analysis';
import { matrixTable } from '../../shared/matrix-table';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';
import { optionalWeight, sizedMatrix, weightMatrix, weightOption } from '../../shared/weights';
import { optimalGain, type Wording } from './optimal-gain';

const WORDS: Wording = {
  singularWeight: 'every input has to cost something.',
  indefinite: "Q - N R⁻¹ N' must be positive semidefinite, or some motion would have a negative cost.",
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

export const analysis = defineAnalysis({
  id: 'lqr',
  title: 'Optimal state feedback (LQR)',
  purpose: 'The gain that best trades the size of the motion against the control effort.',
  question: 'control',
  kinds: ['state-space'],
  options: {
    Q: optionalWeight('State weight Q'),
    outputWeight: optionalWeight('Output weight W'),
    R: weightOption('Input weight R', 'Raise it for a gentler gain.'),
    N: denseMatrix()
      .optional()
      .meta({ label: 'Cross weight N', help: 'States × inputs. Zero if empty.', advanced: true }),
  },
  help: `The feedback $u = -Kx$ minimises the integral, or in discrete time the sum, of

$$x^T Q x + u^T R u + 2 x^T N u + y^T W y.$$

A good start is a diagonal with one over the square of each signal's largest acceptable value. For a structure, weigh the outputs: its states are the displacements and then the velocities.

Every mode that does not decay must be reachable from the inputs, and the cost must see every mode on the stability boundary. The least cost from $x_0$ is $x_0^T P x_0$.`,
  references: [
    'A. Laub, "A Schur method for solving algebraic Riccati equations", 1979.',
    'T. Pappas, A. Laub and N. Sandell, "On the numerical solution of the discrete-time algebraic Riccati equation", 1980.',
  ],
  suggest: () => ({ Q: 1, R: 1 }),
  run(model, options): Result<{ K: Matrix; P: Matrix; poles: Complex[] }, { system: System; openLoop: Complex[] }> {
    const system = standardForm(model);
    requireInputs(system);
    const { A, B, C, D, dt } = system;
    const W = weightMatrix('outputWeight', options.outputWeight, C.rows, 'output');
    const weigh = (X: Matrix, Y: Matrix): Matrix => transposeTimes(X, multiply(W, Y));
    const Q = add(weightMatrix('Q', options.Q, A.rows, 'state'), weigh(C, C));
    const R = add(weightMatrix('R', options.R, B.cols, 'input'), weigh(D, D));
    const N = add(sizedMatrix('N', options.N, A.rows, B.cols, 'states by inputs'), weigh(C, D));
    const { K, P, poles, openLoop, checks } = optimalGain({ A, B, Q, R, N, sampled: Boolean(dt) }, dt, WORDS);
    const closed = { ...toModel(closeLoop(system, K), model), coordinateNames: model.coordinateNames };
    return {
      fields: { K, P, poles },
      checks,
      warnings: [],
      derivedModels: [{ name: 'Closed loop', model: closed }],
      details: { system, openLoop },
    };
  },
  present({ fields: { K, poles }, details }, { model }) {
    const { system, openLoop } = details!;
    const damping = 100 * minimum([1, ...poles.map((pole) => dampingRatio(pole, model.dt))]);
    const responses = [
      { name: 'Closed loop', model: withOutputs(closeLoop(system, K), model) },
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
