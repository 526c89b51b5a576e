import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';
import { createRandom } from '../../../../src-core/base/random';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { transposeTimes } from '../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { vectorOf } from '../../../../src-core/linalg/vector';
import { butterworthPoles, fastLoop, sampledButterworth } from '../../../support/fractions';
import {
  expectChecksPass,
  expectClose,
  expectRelative,
  expectSameSet,
  randoms,
  sizes,
  study,
} from '../../../support/numeric';

const run = (analysis, model, options) => runStudy({ analysis, model, options });
const ss = (matrices) => ({ kind: 'state-space', ...matrices });
/** The weights with which the two analyses have the same poles on a transfer function. */
const BOTH = [
  ['lqr', { outputWeight: 1 }],
  ['kalman', { Q: 1 }],
];

describe.each(BOTH)('%s', (analysis, weight) => {
  test.each([1e-4, 1e4, 1e7])('an integrator and lags at %d rad/s get the design for 1 rad/s', async (w) => {
    const slow = await run(analysis, fastLoop(1), { ...weight, R: 1 });
    const fast = await run(analysis, fastLoop(w), { ...weight, R: 1 });
    expectSameSet(
      fast.fields.poles.map((pole) => complex.scale(pole, 1 / w)),
      slow.fields.poles,
    );
    expectChecksPass(fast);
  });

  test('a quickly sampled Butterworth filter stays one, with its corner raised by (1 + 1/R)^(1/2n)', async () => {
    const outcome = await study(analysis, sampledButterworth(5, 0.02), { ...weight, R: 1 / 1023 });
    expectSameSet(outcome.fields.poles, butterworthPoles(5, 0.04), 2e-5);
    expectChecksPass(outcome);
  });
});

test('Q and K of a sampled transfer function refer to its companion form', async () => {
  const options = { Q: [1, 2, 3], R: 1, N: [0.1, 0, 0.2] };
  const A = [
    [1.5, -0.9, 0.2],
    [1, 0, 0],
    [0, 1, 0],
  ];
  const fraction = { kind: 'transfer-function', num: [1, 2], den: [1, -1.5, 0.9, -0.2], dt: 1 };
  const companion = ss({ A, B: [1, 0, 0], C: [[0, 1, 2]], dt: 1 });
  for (const [analysis, given, names] of [
    ['lqr', options, ['K', 'P']],
    ['kalman', { Q: 1, R: 1, G: [[1], [2], [3]], N: 0.2 }, ['L', 'P', 'updateGain']],
  ]) {
    const [got, wanted] = [await run(analysis, fraction, given), await run(analysis, companion, given)];
    for (const name of names) expectClose(got.fields[name], wanted.fields[name]);
  }
});

test('the gain and every entry of P follow the units of the states', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(2, 6), fc.constantFrom(undefined, 0.1), async (random, n, dt) => {
      const [A, B, C] = [randomMatrix(random, n), randomMatrix(random, n, 2), randomMatrix(random, 1, n)];
      const units = vectorOf(n, () => 10 ** (16 * random.uniform() - 8));
      const inverses = units.map((unit) => 1 / unit);
      const other = {
        A: m.scaleSides(inverses, A, units),
        B: m.scaleSides(inverses, B, null),
        C: m.scaleSides(null, C, units),
      };
      const plain = await run('lqr', ss({ A, B, C, dt }), { outputWeight: 1, R: 1 });
      const outcome = await run('lqr', ss({ ...other, dt }), { outputWeight: 1, R: 1 });
      expectClose(m.scaleSides(null, outcome.fields.K, inverses), plain.fields.K, 1e-9);
      expectClose(m.scaleSides(inverses, outcome.fields.P, inverses), plain.fields.P, 1e-9);
      expectChecksPass(outcome);
    }),
    { numRuns: 10 },
  ));

test('a stiff free pair under a gentle gain moves as one mass', async () => {
  const k = 2 ** 36;
  const K = [
    [k, -k],
    [-k, k],
  ];
  const model = {
    kind: 'second-order',
    M: m.diagonalMatrix([3, 7]),
    K,
    C: m.scale(m.fromRows(K), 2 ** -24),
    B: [1, 0],
    Cp: [[0, 1]],
  };
  const { poles } = (await run('lqr', model, { outputWeight: 1, R: 1e10 })).fields;
  const slowest = poles.toSorted((a, b) => complex.abs(a) - complex.abs(b))[0];
  expectRelative(slowest.re, -Math.sqrt(1e-6 / 2), 1e-9);
  expectRelative(Math.abs(slowest.im), Math.sqrt(1e-6 / 2), 1e-9);
});

test('a model beyond the order of 32-digit arithmetic passes its checks', async () => {
  const random = createRandom(3);
  const B = randomMatrix(random, 54, 6);
  const model = ss({ A: m.scale(randomMatrix(random, 54), 1 / 7), B, C: m.transpose(B), dt: 1 });
  expectChecksPass(await run('lqr', model, { outputWeight: 1, R: 1 }));
});

describe('weights that are not quite definite', () => {
  const lags = ss({ A: m.diagonalMatrix([-1, -2]), B: m.identity(2) });

  test('a slightly indefinite Q is used as given, with a warning', async () => {
    const outcome = await run('lqr', lags, { Q: [1, -8e-5], R: 1 });
    expectRelative(m.entry(outcome.fields.P, 1, 1), Math.sqrt(4 - 8e-5) - 2, 1e-9);
    expect(outcome.warnings.join()).toMatch(/slightly indefinite/);
    expectChecksPass(outcome);
    await expect(run('lqr', lags, { Q: [1, -2e-4], R: 1 })).rejects.toThrow(/semidefinite/);
  });

  test('a singular R is refused in continuous time', () =>
    expect(run('lqr', lags, { Q: 1, R: [1, 0] })).rejects.toThrow(/R must be positive definite/));

  // Examples 1.1 and 1.4 of Benner, Laub and Mehrmann's benchmarks for the sampled equation.
  test('R = 0 gives a deadbeat design', async () => {
    const A = m.fromRows([
      [2, -1],
      [1, 0],
    ]);
    const outcome = await study('lqr', ss({ A, B: [1, 0], dt: 1 }), { Q: [0, 1], R: 0 });
    expectClose(outcome.fields.P, m.identity(2));
    expectClose(outcome.fields.K, m.fromRows([[2, -1]]));
    expect(outcome.warnings).toEqual([]);
    expectChecksPass(outcome);
    const filter = await run('kalman', ss({ A: m.transpose(A), C: [[1, 0]], dt: 1 }), { Q: 1, G: [[0], [1]], R: 0 });
    expectClose(filter.fields.L, m.fromRows([[2], [-1]]));
    expectChecksPass(filter);
  });

  test('a singular R with an indefinite cost is answered, with a warning', async () => {
    const A = m.matrixOf(3, 3, (i, j) => (j === i + 1 ? 0.1 : 0));
    const B = m.select(m.identity(3), null, [0, 2]);
    const outcome = await run('lqr', ss({ A, B, dt: 1 }), { Q: [1e5, 1e3, -10], R: [0, 1] });
    expectClose(outcome.fields.P, m.diagonalMatrix([1e5, 1e3, 0]));
    expect(outcome.warnings.join()).toMatch(/indefinite/);
    expectChecksPass(outcome);
  });

  test('two free inputs that do the same are refused', () =>
    expect(run('lqr', ss({ A: [[0.5]], B: [[1, 1]], dt: 1 }), { Q: 1, R: 0 })).rejects.toThrow(/R \+ B'PB.*definite/));
});

test.each([1e-5, 1, 1e6])('hidden modes are refused by their true cause at %d rad/s', async (w) => {
  const twins = ss({ A: m.scale(m.identity(2), w), B: [1, 2] });
  await expect(run('lqr', twins, { Q: 1, R: 1 })).rejects.toThrow(/not stabilizable/);
  const K = m.scale(
    m.fromRows([
      [1, -1],
      [-1, 1],
    ]),
    w * w,
  );
  const free = { kind: 'second-order', M: m.diagonalMatrix([3, 7]), K, B: [1, 0], Cv: [[0, 1]] };
  await expect(run('lqr', free, { outputWeight: 1, R: 1 })).rejects.toThrow(/does not see.*boundary/);
  await expect(run('kalman', free, { Q: 1, R: 1 })).rejects.toThrow(/not detectable/);
});

test.each([5, 22])('the position of a free chain of %d masses is never seen through a velocity', async (n) => {
  for (let seed = 0; seed < (n > 5 ? 2 : 12); seed++) {
    const random = createRandom(seed);
    const links = m.matrixOf(n - 1, n, (i, j) => Number(j === i) - Number(j === i + 1));
    const springs = (unit) =>
      transposeTimes(
        links,
        m.scaleSides(
          vectorOf(n - 1, () => unit * 2 ** random.integer(12)),
          links,
          null,
        ),
      );
    const M = m.diagonalMatrix(vectorOf(n, () => 0.1 + random.uniform()));
    const end = m.matrixOf(n, 1, (i) => Number(i === 1));
    const model = { kind: 'second-order', M, K: springs(2 ** 34), C: springs(2 ** 10), B: end, Cv: m.transpose(end) };
    await expect(run('lqr', model, { outputWeight: 1, R: 1e-14 })).rejects.toThrow(/boundary/);
  }
});

test('twin stiff plants with a hidden slow pole get an error covariance of rank three', async () => {
  const unit = m.fromRows([
    [-118, 1.8, 0],
    [1.2, -29.3, 28.1],
    [0, 1.8e-4, -1.8e-4],
  ]);
  const twins = ss({ A: m.blockDiagonal(unit, unit), B: [0, 0, 1e-5, 0, 0, 2e-5], C: [[0, 1, 0, 0, 0.25, 0]] });
  const outcome = await run('kalman', twins, { Q: 1, R: 1e-12 });
  const { P } = outcome.fields;
  for (let i = 0; i < 3; i++) expectRelative(m.entry(P, i + 3, i + 3), 4 * m.entry(P, i, i), 1e-9);
  expect(outcome.warnings).toEqual([]);
  expectChecksPass(outcome);
});
