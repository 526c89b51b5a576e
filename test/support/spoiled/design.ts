import { createRandom } from '../../../src-core/base/random';
import * as complex from '../../../src-core/linalg/complex';
import * as m from '../../../src-core/linalg/matrix';
import { randomSystem } from '../numeric';
import { pair } from '../placement';
import { dropping, type Trial } from '../spoil';

const system = (seed, n, inputs, outputs, dt = undefined) => ({
  kind: 'state-space',
  ...randomSystem(createRandom(seed), n, inputs, outputs, dt),
});

const structure = {
  kind: 'second-order',
  M: m.diagonalMatrix([100, 50, 20, 30]),
  K: [
    [300, -100, 0, 0],
    [-100, 250, -150, 0],
    [0, -150, 350, -200],
    [0, 0, -200, 200],
  ],
  C: m.diagonalMatrix([4, 3, 2, 1]),
  B: [[0], [0], [0], [1]],
  Cp: [[1, 0, 0, 0]],
  Cv: [[0, 1, 0, 0]],
};

/** Three lags at 0.01 of the sampling rate. */
const sampledFraction = { kind: 'transfer-function', num: [6e-6], den: [1, -2.94, 2.8811, -0.941094], dt: 0.001 };

/** With one pole more than the lags, at 0.5. */
const unstable = {
  kind: 'state-space',
  A: [
    [0.5, 1, 0, 1],
    [0, -1, 1, 0],
    [0, 0, -3, 1],
    [0, 0, 0, -10],
  ],
  B: [[1], [2], [1], [3]],
  C: [[1, 1, 2, 1]],
};

const mirroredPoles = (fields) => ({ ...fields, poles: fields.poles.map(({ re, im }) => complex.of(-re, im)) });
const repeatedPole = (fields) => ({ ...fields, poles: fields.poles.map(() => fields.poles[0]) });

/** The answer for weights twice as large on the states is right in itself, but for another cost. */
const doubled = (gain) => (fields) => ({ ...fields, P: m.scale(fields.P, 2), [gain]: m.scale(fields[gain], 2) });

const ARBITRARY_SIGN = 'A vector may have either sign.';
const WORK = 'A count of work.';
const HISTORY = 'The record of an iteration, which is no part of the answer.';
const CONVERGED = 'Only the iteration knows it, and it warns if it did not converge.';

export const TRIALS: Record<string, Trial> = {
  lqr: {
    studies: [
      { model: system(1, 4, 2, 2), options: { Q: 1, outputWeight: 2, R: [1, 3] } },
      { model: system(2, 3, 1, 1, 0.1), options: { Q: 1, R: 0 } },
      { model: sampledFraction, options: { outputWeight: 1, R: 0.1 } },
    ],
    spoils: { 'a pole dropped': dropping(-1, 'poles'), mirroredPoles, repeatedPole, 'all doubled': doubled('K') },
  },
  kalman: {
    studies: [
      { model: structure, options: { Q: 1e4, R: 1e-2 } },
      { model: system(3, 4, 2, 2, 0.1), options: { Q: 1, R: 2, N: m.scale(m.identity(2), 0.3) } },
      { model: sampledFraction, options: { Q: 1, R: 0.1 } },
    ],
    spoils: {
      'a pole dropped': dropping(0, 'poles'),
      mirroredPoles,
      'all doubled': doubled('L'),
      'the predictor gain as the update gain': (fields) => fields.updateGain && { ...fields, updateGain: fields.L },
    },
  },
  'place-poles': {
    studies: [
      { model: system(4, 4, 1, 1), options: { poles: [-1, -2, ...pair(-1, 2)] } },
      { model: system(5, 4, 2, 1), options: { poles: [-1, -2, ...pair(-1, 2)] } },
      { model: system(5, 4, 2, 1), options: { poles: [-1, -2, -3, -4], method: 'power-sor' } },
      { model: structure, options: { poles: pair(-0.3, 1), observer: true } },
      { model: sampledFraction, options: { poles: [0.96, ...pair(0.97, 0.02)] } },
      { model: { ...unstable, B: [[1], [2], [1], [0]] }, options: { poles: [-2, -4, -5, -10] } },
    ],
    unchecked: {
      stages: HISTORY,
      history: HISTORY,
      iterations: WORK,
      converged: CONVERGED,
      'eigenvectors/sign': ARBITRARY_SIGN,
      'schurVectors/sign': ARBITRARY_SIGN,
    },
    spoils: {
      'a pole dropped': dropping(-1, 'poles', 'eigenvectors', 'poleConditions'),
      'a kept pole dropped': dropping(-1, 'keptPoles'),
      'an uncontrollable pole dropped': dropping(0, 'uncontrollablePoles'),
      'a block dropped': dropping(-1, 'blockSizes'),
      'the gain that enters E as L': (fields) => fields.L && { ...fields, L: fields.gain },
      'the wanted poles echoed for another gain': (fields) => {
        const gain = m.scale(fields.gain, 1.01);
        return { ...fields, gain, gainNorm: m.frobeniusNorm(gain), L: fields.L && m.scale(fields.L, 1.01) };
      },
    },
    warnsOn: {
      'Condition number': { model: system(4, 4, 1, 1), options: { poles: [-5, -5.001, -5.002, -5.003] } },
    },
  },
  reduce: {
    studies: [
      { model: system(6, 6, 2, 2), options: { order: 3 } },
      { model: system(7, 5, 1, 2, 0.1), options: { order: 2, method: 'balanced-dc' } },
      { model: sampledFraction, options: { order: 2 } },
      { model: unstable, options: { order: 2 } },
      { model: unstable, options: { order: 3, method: 'modal', x0: [1, 2, 3, 4] } },
      { model: unstable, options: { order: 2, method: 'modal-iteration' } },
      { model: system(8, 5, 1, 1), options: { order: 2, method: 'irka' } },
      { model: system(8, 5, 1, 1), options: { order: 2, method: 'l2-optimal' } },
      { model: structure, options: { modes: 2 } },
    ],
    unchecked: { history: HISTORY, iterations: WORK, converged: CONVERGED },
    spoils: {
      'a Hankel value dropped': dropping(-1, 'hankelSingularValues'),
      'all Hankel values and the bound too large': (fields) =>
        fields.hankelSingularValues && {
          ...fields,
          hankelSingularValues: fields.hankelSingularValues.map((value) => 1.01 * value),
          errorBound: 1.01 * fields.errorBound,
        },
      'no error at all': (fields) => fields.hinfError && { ...fields, hinfError: 0, h2Error: 0 },
      'the lowest mode skipped': (fields) => {
        if (!fields.basis) return undefined;
        const rest = [1, 2];
        const { M, K, C, B, Cp, Cv } = fields.model;
        const square = (X) => m.select(X, rest, rest);
        const [outputs, rates] = [Cp, Cv].map((X) => m.select(X, null, rest));
        const model = { kind: 'second-order', M: square(M), K: square(K), C: square(C), Cp: outputs, Cv: rates };
        return {
          ...dropping(0, 'naturalFrequencies', 'basis')(fields),
          model: { ...model, B: m.select(B, rest, null) },
          modes: 1,
          order: 4,
        };
      },
    },
  },
};
