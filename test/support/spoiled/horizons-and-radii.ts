import { createRandom } from '../../../src-core/base/random';
import { scale } from '../../../src-core/linalg/matrix';
import { randomDissipative } from '../dissipative';
import { randomSystem } from '../numeric';
import { dropping, type Trial } from '../spoil';

const plant = (seed, dt = undefined) => ({ kind: 'state-space', ...randomSystem(createRandom(seed), 3, 2, 2, dt) });
const filter = { kind: 'transfer-function', num: [0.1, 0.05], den: [1, -2.1, 1.46, -0.336], dt: 0.1 };
const x0 = [1, -2, 0.5];

const WORK = 'counts the work of the method';

const changing = (name, change) => (fields) => fields[name] && { ...fields, [name]: change(fields[name], fields) };

/** A sharp and a broad peak. */
const twoModes = {
  kind: 'second-order',
  M: [
    [1, 0],
    [0, 1],
  ],
  C: [
    [0.02, 0],
    [0, 0.5],
  ],
  K: [
    [1, 0],
    [0, 9],
  ],
  B: [
    [1, 0],
    [0, 1],
  ],
};

export const TRIALS: Record<string, Trial> = {
  'finite-horizon-lqr': {
    studies: [
      { model: plant(1), options: { Q: 1, R: 0.5, Qf: 2, horizon: 2, times: [0.5, 0, 1.5], x0 } },
      { model: plant(2), options: { Q: 1, R: 0.5, horizon: 2, times: [0, 1], x0, method: 'stepping' } },
      { model: plant(3, 0.1), options: { Q: 1, R: 2, horizon: 6, x0 } },
      { model: filter, options: { Q: 1, R: 2, horizon: 6, x0, method: 'stepping' } },
    ],
    unchecked: { iterations: WORK, 'V/sign': 'bases span the same spaces with either sign' },
    spoils: {
      'a time dropped': dropping(-1, 'times', 'P', 'K'),
      'gains in reverse': changing('K', (gains) => gains.toReversed()),
      'the first P throughout': changing('P', (costs) => costs.map(() => costs[0])),
      'the cost without its half': changing('cost', (cost) => 2 * cost),
    },
  },
  'covariance-history': {
    studies: [
      { model: plant(1), options: { Q: 1, R: 0.5, P0: 2, times: [0, 0.3, 100] } },
      { model: plant(3, 0.1), options: { Q: 1, R: 0.5, times: [1, 4], method: 'stepping' } },
      { model: filter, options: { Q: 1, R: 0.5, P0: 1, times: [0, 2, 9], method: 'stepping' } },
    ],
    unchecked: { iterations: WORK, 'V/sign': 'bases span the same spaces with either sign' },
    spoils: {
      'a time dropped': dropping(-1, 'times', 'P', 'L'),
      'the steady P throughout': changing('P', (covariances) => covariances.map(() => covariances.at(-1))),
    },
  },
  uncouple: {
    studies: [
      { model: plant(1), options: { groups: 2, times: [0, 0.7], x0, u: [1, 2] } },
      { model: plant(1), options: { groups: 2, method: 'sign' } },
      { model: filter, options: { cuts: [0.65, 0.75], times: [1, 5], x0, u: [1] } },
    ],
    unchecked: { iterations: WORK },
    spoils: {
      'a band dropped': dropping(-1, 'blocks', 'cuts'),
      'shares exchanged': (fields) =>
        fields.x && { ...fields, blocks: fields.blocks.map((band, k) => ({ ...band, x: fields.blocks.at(k - 1).x })) },
      'another response throughout': (fields) =>
        fields.x && {
          ...fields,
          x: scale(fields.x, 2),
          blocks: fields.blocks.map((band) => ({ ...band, x: scale(band.x, 2) })),
        },
    },
  },
  'stability-radius': {
    studies: [
      { model: randomDissipative(createRandom(1), 4, 2) },
      { model: randomDissipative(createRandom(2), 4, 2, true), options: { structure: 'hermitian' } },
      { model: randomDissipative(createRandom(3), 6, 1), options: { perturb: 'Q', method: 'subspace' } },
      {
        model: {
          ...twoModes,
          Cp: [
            [1, 0.5],
            [0, 1],
          ],
        },
        options: { method: 'two-sided' },
      },
    ],
    unchecked: {
      iterations: WORK,
      subspaceDimension: WORK,
      certified: 'says which method ran and that it converged, which only the search knows',
    },
    spoils: {
      'no perturbation found': ({ method }) => ({ method, radius: Infinity }),
    },
  },
};
