import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStudy } from '../../../../../src-core/analyses/study';
import { createRandom } from '../../../../../src-core/base/random';
import * as complex from '../../../../../src-core/linalg/complex';
import {
  block,
  entry,
  frobeniusNorm,
  fromRows,
  identity,
  matrixOf,
  scale,
  subtract,
} from '../../../../../src-core/linalg/matrix';
import { multiply, transposeTimes } from '../../../../../src-core/linalg/product';
import { qr } from '../../../../../src-core/linalg/qr';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { indices } from '../../../../../src-core/linalg/vector';
import { expectClose, randoms, sizes, study } from '../../../../support/numeric';
import { exactGain, pair, randomPoles, wholeProblem } from '../../../../support/placement';

const place = async (model, options) =>
  (await runStudy({ analysis: 'place-poles', model: { kind: 'state-space', ...model }, options })).fields;

/** Q'(A - BK)Q is block triangular to rounding, and its trace and that of its square are the poles'. */
function expectSchurForm({ A, B }, poles, { gain, schurVectors: Q }) {
  const n = A.rows;
  const size = frobeniusNorm(A) + frobeniusNorm(B) * frobeniusNorm(gain);
  expectClose(transposeTimes(Q, Q), identity(n));
  const T = scale(transposeTimes(Q, multiply(subtract(A, multiply(B, gain)), Q)), 1 / size);
  const powerSums = [0, 0];
  for (let at = 0; at < n;) {
    const end = at + (frobeniusNorm(block(T, at + 1, n, at, at + 1)) > 1e-14 ? 2 : 1);
    expect(frobeniusNorm(block(T, end, n, at, end))).toBeLessThan(1e-14);
    for (let i = at; i < end; i++) {
      powerSums[0] += entry(T, i, i);
      for (let j = at; j < end; j++) powerSums[1] += entry(T, i, j) * entry(T, j, i);
    }
    at = end;
  }
  expect(powerSums[0]).toBeCloseTo(poles.reduce((total, { re }) => total + re, 0) / size, 13);
  expect(powerSums[1]).toBeCloseTo(poles.reduce((total, { re, im }) => total + re * re - im * im, 0) / size ** 2, 13);
}

test('staircase deflates plants with any block sizes, for distinct and repeated poles', async () => {
  const shapes = fc.array(sizes(1, 4), { minLength: 1, maxLength: 5 }).map((list) => list.sort((a, b) => b - a));
  await fc.assert(
    fc.asyncProperty(randoms, shapes, fc.boolean(), sizes(0, 1), async (random, blockSizes, deadbeat, spare) => {
      const level = blockSizes.flatMap((size, k) => new Array(size).fill(k));
      const n = level.length;
      const model = {
        A: matrixOf(n, n, (i, j) => (level[i] <= level[j] + 1 ? random.normal() : 0)),
        B: matrixOf(n, blockSizes[0] + spare, (i) => (level[i] === 0 ? random.normal() : 0)),
      };
      const poles = deadbeat ? level.map(() => complex.of(0)) : randomPoles(random, n);
      const fields = await place(model, { poles, method: 'staircase' });
      expect(fields.blockSizes).toEqual(blockSizes);
      expectSchurForm(model, poles, fields);
    }),
    { numRuns: 60 },
  );
});

test.each(['hessenberg', 'staircase'])("%s gives Ackermann's gain, computed exactly", async (method) => {
  await fc.assert(
    fc.asyncProperty(randoms, sizes(1, 12), async (random, n) => {
      const { poles, ...model } = wholeProblem(random, n);
      fc.pre(model.B.data.some(Boolean));
      const fields = await place(model, { poles, method });
      expectClose(fields.gain, fromRows([exactGain(model.A, model.B, poles)]), 1e-10);
      expectSchurForm(model, poles, fields);
    }),
  );
});

test("Petkov, Christov and Konstantinov's tenfold pole gets its binomial gain, and a warning", async () => {
  const A = matrixOf(10, 10, (i, j) => Number(i === j || i === j + 1));
  const B = matrixOf(10, 1, (i) => Number(i === 0));
  const { fields, warnings } = await study(
    'place-poles',
    { kind: 'state-space', A, B },
    { poles: new Array(10).fill(-0.1) },
  );
  let term = 1;
  expectClose(fields.gain, fromRows([indices(10).map((j) => (term *= (1.1 * (10 - j)) / (j + 1)))]), 1e-13);
  expect(fields.method).toBe('hessenberg');
  expect(warnings.join()).toMatch(/misses the wanted poles/);
});

test('a pair next to the real axis gets the gain of the double pole', async () => {
  const random = createRandom(3);
  const model = { A: randomMatrix(random, 4), B: randomMatrix(random, 4, 1) };
  const near = await place(model, { poles: [...pair(-1, 1e-9), ...pair(-2, 1e-150)] });
  expectClose(near.gain, (await place(model, { poles: [-1, -1, -2, -2] })).gain);
});

test('the gain follows the units of time and of the input', async () => {
  const random = createRandom(5);
  const [A, B, poles] = [qr(randomMatrix(random, 6)).Q, randomMatrix(random, 6, 1), randomPoles(random, 6, 2, 2)];
  const { gain } = await place({ A, B }, { poles });
  for (const factor of [1e12, 1e-12]) {
    const scaled = await place(
      { A: scale(A, factor), B: scale(B, 1 / factor) },
      { poles: poles.map((z) => complex.scale(z, factor)) },
    );
    expectClose(scale(scaled.gain, factor ** -2), gain, 1e-11);
  }
});
