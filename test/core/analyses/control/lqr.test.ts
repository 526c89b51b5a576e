import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';
import { createRandom } from '../../../../src-core/base/random';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { transposeTimes } from '../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { vectorOf } from '../../../../src-core/linalg/vector';
import { expectChecksPass, expectClose, expectRelative, randoms, sizes, study } from '../../../support/numeric';

const run = (analysis, model, options) => runStudy({ analysis, model, options });
const ss = (matrices) => ({ kind: 'state-space', ...matrices });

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
