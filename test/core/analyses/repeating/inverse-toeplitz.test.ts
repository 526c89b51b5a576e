import fc from 'fast-check';
import { expect, test } from 'vitest';
import { symmetricEigenvalues } from '../../../../src-core/linalg/eigen';
import * as m from '../../../../src-core/linalg/matrix';
import { indices } from '../../../../src-core/linalg/vector';
import { expectChecksPass, expectRelative, randoms, sizes, study } from '../../../support/numeric';

const spectrumOf = (generator) => {
  const [l, k] = [generator.length, generator[0].length];
  const T = m.matrixOf(
    l * k,
    l * k,
    (i, j) => generator[Math.abs(Math.floor(i / k) - Math.floor(j / k))][Math.abs((i % k) - (j % k))],
  );
  return symmetricEigenvalues(T);
};
const expectSpectrum = (generator, wanted, size = 1) => {
  const sorted = Float64Array.from(wanted).sort();
  spectrumOf(generator).forEach((value, i) => expect(Math.abs(value - sorted[i])).toBeLessThan(1e-10 * size));
};

test.each([
  ['local-ordering', [1.3847, 0.71545, 2.1982e-2, 5.1223e-5, 4.4931e-10]],
  ['cayley', [1.3847, 0.71545, 6.3866e-2, 2.0606e-4, 7.1037e-9]],
  ['global-ordering', [1.2194, 0.42739, 1.4179e-2, 4.3624e-5, 4.7985e-10]],
])("%s follows its column of Chu's Table 2", async (method, errors) => {
  const all = spectrumOf([[0, -2.0413e-3, 1.6065, 0.84765, 0.2681]]);
  const model = { kind: 'spectrum', even: [all[0], all[3], all[4]], odd: [all[1], all[2]] };
  const { json } = await study('inverse-toeplitz', model, { method, start: [0, -0.28351, 0.93953, 0.82068, 1.0634] });
  errors.forEach((error, step) => expectRelative(json.history[step], error, 0.005));
});

test('the Toeplitz matrix has the wanted eigenvalues, at any order and scale', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(1, 30), fc.constantFrom(1e-12, 1, 1e12), async (random, n, size) => {
      const eigenvalues = indices(n).map(() => size * random.normal());
      const outcome = await study('inverse-toeplitz', { kind: 'spectrum', eigenvalues });
      expectSpectrum([outcome.json.column], eigenvalues, size);
      expectChecksPass(outcome);
    }),
  ));

test.each([1, 2, 7])('the flow ends near a Toeplitz matrix of order %i', async (n) => {
  const eigenvalues = indices(n).map((k) => k * k);
  const { json } = await study('inverse-toeplitz', { kind: 'spectrum', eigenvalues }, { method: 'isospectral-flow' });
  expectSpectrum([json.column], eigenvalues);
  expect(json.iterations).toBeLessThan(4);
});

test('the block Toeplitz matrix has the wanted eigenvalues, for even and odd sizes', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(1, 5), sizes(1, 5), async (random, blocks, blockSize) => {
      const eigenvalues = indices(blocks * blockSize).map(() => random.normal());
      const outcome = await study('inverse-block-toeplitz', { kind: 'spectrum', eigenvalues }, { blocks, blockSize });
      expectSpectrum(outcome.json.generator, eigenvalues);
      expectChecksPass(outcome);
    }),
  ));

test('Example 1 of Liu and others has two fourfold eigenvalues', async () => {
  const model = { kind: 'spectrum', evenEven: [3, 3], evenOdd: [3, 3], oddEven: [1, 1], oddOdd: [1, 1] };
  const { json } = await study('inverse-block-toeplitz', model, { blocks: 2, blockSize: 4 });
  json.generator.flat().forEach((value, at) => expect(value).toBeCloseTo([2, 0, 0, 0, 1, 0, 0, 0][at], 10));
});

test.each([
  ['inverse-toeplitz', { even: [1], odd: [2, 3] }, {}, /2 even and 1 odd/],
  ['inverse-toeplitz', { eigenvalues: [1, 2, 2, 2, 3] }, { method: 'cayley' }, /repeated/],
  ['inverse-toeplitz', { even: [-2.4, -0.3], odd: [2.7] }, {}, /did not converge.*interlaced/],
  ['inverse-toeplitz', { eigenvalues: [1, 2] }, { start: 'lauri' }, /trench/],
  ['inverse-toeplitz', { eigenvalues: [1], even: [1] }, {}, /exactly one way/],
  ['inverse-block-toeplitz', { eigenvalues: [1, 2, 3] }, { blocks: 2, blockSize: 2 }, /count/],
])('%s refuses %j with %j', (analysis, lists, options, cause) =>
  expect(study(analysis, { kind: 'spectrum', ...lists }, options)).rejects.toThrow(cause),
);
