import { createRandom } from '../../../src-core/base/random';
import * as m from '../../../src-core/linalg/matrix';
import { chainMatrix, modesOfChain, noisyChain, shearMatrix } from '../inverse';
import { dropping, type Trial } from '../spoil';

const ITERATION = {
  iterations: 'A count of work.',
  history: 'A history.',
};
const CONVERGED = 'Only the iteration knows it, and says so in a warning.';
const ARBITRARY_SIGN = 'The sign of a mode is arbitrary.';

const masses = [3, 3, 2, 1];
const frame = { kind: 'second-order', M: m.diagonalMatrix(masses), K: shearMatrix([900, 800, 700, 500]) };
const tested = (springs, places) => modesOfChain(shearMatrix(springs), masses, places, 1e-3);
const nearTest = tested([850, 800, 730, 500], [0, 1, 3]);
const farTest = tested([90, 800, 1700, 200], [0, 1, 2, 3]);
const OF_PAIRS = ['testModes', 'modes', 'frequencies', 'frequencyErrors', 'pairedMac'];

const exactChain = noisyChain(createRandom(1), 5, 3, 0);
const roughChain = noisyChain(createRandom(2), 5, 3, 1e-5);
const noisy = noisyChain(createRandom(3), 6, 3, 0.01);

/** The chain with other springs between its masses, and the K that follows. */
function withSprings(fields, springs) {
  return { ...fields, springs, K: chainMatrix(Array.from(springs), Array.from(fields.groundSprings)) };
}

const family = {
  kind: 'affine-family',
  A0: m.diagonalMatrix([1, 2, 4, 7, 11]),
  basis: [{ size: 5, toeplitz: [0, 1] }, m.diagonalMatrix([1, 0, 1, 0, 0])],
};
const hermitian = {
  kind: 'affine-family',
  A0: m.diagonalMatrix([1, 3, 8]),
  basis: [
    {
      re: m.toRows(m.zeros(3)),
      im: [
        [0, 1, 0],
        [-1, 0, 1],
        [0, -1, 0],
      ],
    },
    m.identity(3),
  ],
};

const spectrum = { kind: 'spectrum', eigenvalues: [1, 2, 3, 5, 8, 13] };
const GENERATOR_EXCUSES = { ...ITERATION, 'residual/factor': 'It is stated as a bound, and a looser one is as true.' };

export const TRIALS: Record<string, Trial> = {
  correlate: {
    studies: [
      { model: frame, options: { test: nearTest } },
      {
        model: frame,
        options: { test: tested([850, 800, 730, 500], [0, 1]), count: 3, pairs: [{ testMode: 2, modelMode: 2 }] },
      },
    ],
    unchecked: { 'modelShapes/sign': ARBITRARY_SIGN },
    spoils: {
      'a pair dropped': dropping(0, ...OF_PAIRS),
      'all pairs dropped': (fields) => ({ ...fields, ...Object.fromEntries(OF_PAIRS.map((name) => [name, []])) }),
      "the model's last mode dropped": dropping(-1, 'modelFrequencies', 'modelShapes', 'mac'),
      'a sensor dropped': dropping(-1, 'sensors'),
    },
    warnsOn: {
      'Unlikeness of shapes': { model: frame, options: { test: farTest } },
      'Frequency error': { model: frame, options: { test: farTest } },
    },
  },
  'update-model': {
    studies: [
      { model: frame, options: { test: nearTest, springs: [{ from: '1' }, { from: '2', to: '3' }] } },
      {
        model: frame,
        options: {
          frequencies: nearTest.eigenvalues.slice(1).map(({ im }) => im),
          modes: [1, 3],
          stiffnesses: [shearMatrix([900, 0, 0, 0]), shearMatrix([0, 0, 700, 0])],
          upper: [1, 0.03],
        },
      },
      { model: frame, options: { springs: [{ from: '1' }, { from: '2', to: '3' }] } },
    ],
    unchecked: { ...ITERATION, starts: ITERATION.iterations, converged: CONVERGED, 'shapes/sign': ARBITRARY_SIGN },
    spoils: {
      'a mode dropped': dropping(-1, 'modes', 'frequencies', 'measuredFrequencies', 'initialFrequencies', 'shapes'),
      'the measured frequencies given as the fitted ones': (fields) =>
        fields.objective > 1e-9 ? { ...fields, frequencies: fields.measuredFrequencies, objective: 0 } : undefined,
      'the parameters swapped': (fields) =>
        fields.iterations > 0 ? { ...fields, parameters: fields.parameters.toReversed() } : undefined,
    },
    warnsOn: { 'Unlikeness of shapes': { model: frame, options: { test: farTest } } },
  },
  'identify-chain': {
    studies: [
      { model: exactChain.model },
      { model: roughChain.model, options: { tolerance: 0.01 } },
      { model: noisy.model, options: { prior: noisy.prior, noise: 0.02, dampingWeight: 3 } },
    ],
    unchecked: ITERATION,
    spoils: {
      'a spring dropped': dropping(-1, 'springs'),
      'the springs reversed': (fields) => withSprings(fields, fields.springs.toReversed()),
    },
  },
  'fit-eigenvalues': {
    studies: [
      { model: family, options: { eigenvalues: [1.2, 2.3, 7.03], start: [0.5, 0.5] } },
      {
        model: family,
        options: { eigenvalues: [1.2, 2.3], start: [0.5, 0.5], match: 'smallest', method: 'riemannian-gradient' },
      },
      {
        model: family,
        options: {
          eigenvalues: [7.1, 11.2],
          start: [0.5, 0.5],
          match: 'largest',
          method: 'lift-project',
          penalty: { matrix: [[0, 1]], target: [0.4] },
        },
      },
      { model: hermitian, options: { eigenvalues: [1.5, 4.1], start: [0.5, 0.5], match: 'smallest' } },
    ],
    unchecked: { ...ITERATION, converged: CONVERGED, 'vectors/sign': ARBITRARY_SIGN },
    spoils: { 'an eigenvalue dropped': dropping(0, 'eigenvalues', 'vectors') },
  },
  'inverse-toeplitz': {
    studies: [
      { model: spectrum },
      { model: spectrum, options: { method: 'isospectral-flow' } },
      {
        model: { kind: 'spectrum', even: [1e6, 3e6, 7e6], odd: [2e6, 4e6] },
        options: { method: 'cayley', tolerance: 1e-3 },
      },
    ],
    unchecked: { ...GENERATOR_EXCUSES, rho: 'The setting with which the iteration succeeded.' },
    spoils: {
      'an eigenvalue dropped': dropping(0, 'even'),
      'two parities swapped': (fields) => ({
        ...fields,
        even: fields.even.with(0, fields.odd[0]),
        odd: fields.odd.with(0, fields.even[0]),
      }),
    },
  },
  'inverse-block-toeplitz': {
    studies: [
      { model: spectrum, options: { blocks: 2, blockSize: 3 } },
      {
        model: { kind: 'spectrum', eigenvalues: [1, 2, 3, 5, 8, 13, 17, 20, 29].map((value) => 1e4 * value) },
        options: { blocks: 3, blockSize: 3, tolerance: 1e-3 },
      },
    ],
    unchecked: GENERATOR_EXCUSES,
    spoils: {
      'an eigenvalue dropped': dropping(0, 'oddOdd'),
      'two classes swapped': (fields) => ({ ...fields, evenOdd: fields.oddOdd, oddOdd: fields.evenOdd }),
    },
  },
};
