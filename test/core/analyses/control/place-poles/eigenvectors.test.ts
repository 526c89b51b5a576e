import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import * as complexMatrix from '../../../../../src-core/linalg/complex-matrix';
import { fromColumns, fromRows, subtract } from '../../../../../src-core/linalg/matrix';
import { multiply, multiplyVector } from '../../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { twoNorm } from '../../../../../src-core/linalg/svd';
import { norm } from '../../../../../src-core/linalg/vector';
import { expectChecksPass, expectClose, randoms, sizes, study } from '../../../../support/numeric';
import { randomPoles } from '../../../../support/placement';

describe("Sun's example", () => {
  const model = {
    kind: 'state-space',
    A: [
      [0, 1, 0],
      [0, 0, 1],
      [6, -11, 6],
    ],
    B: [
      [1, 0],
      [0, 1],
      [1, 1],
    ],
  };
  const slow = fromRows([
    [0.842844, -0.359245],
    [0.492834, 0.216169],
    [0.216169, 0.907862],
  ]);
  const fast = fromRows([
    [-0.81706, 0.557086],
    [0.41876, 0.3963],
    [0.3963, 0.729796],
  ]);
  const USUAL = [
    [1, 0],
    [0, 1],
    [1, -1],
  ];
  const run = async (options, w = USUAL) => {
    const startVectors = fromColumns([slow, slow, fast].map((S, j) => multiplyVector(S, w[j])));
    return (await study('place-poles', model, { poles: [-0.2, -0.2, -10], startVectors, tolerance: 1e-3, ...options }))
      .fields;
  };
  const sweep = (options, w?) => run({ method: 'power-sor', alphaSquared: 0.7, omega: 2.75, ...options }, w);

  test.each([[[1, 1, 1]], [[1, 1, Math.sqrt(8)]]])('Table 2, Method I with the weights %s', async (weights) => {
    const { poleConditions, iterations, gain } = await run({ method: 'quasi-newton', weights });
    expect(norm(poleConditions)).toBeCloseTo(2.66307, 4);
    expect(iterations).toBeLessThanOrEqual(8);
    expect(twoNorm(gain)).toBeCloseTo(16.46, 1);
  });

  test('Table 2, Method II', async () => {
    const even = await sweep({});
    expect(even.iterations).toBe(15);
    expectClose(fromColumns([even.poleConditions]), fromColumns([[1.67682, 1.67716, 1.78934]]), 1e-4);
    expect(even.conditionNumber).toBeCloseTo(3.36093, 3);
    const [a, b] = [Math.sqrt(0.45), Math.sqrt(0.1)];
    const weighted = await sweep({
      alphaSquared: 0.9,
      pairWeights: [
        [0, a, a],
        [a, 0, b],
        [a, b, 0],
      ],
    });
    expect(weighted.iterations).toBe(22);
    expect(norm(weighted.poleConditions)).toBeCloseTo(2.72093, 4);
  });

  const counts = async (runs) => (await Promise.all(runs)).map(({ iterations }) => iterations);

  test('Table 3, sweeps by ω', async () => {
    const omegas = [0.75, 1, 1.5, 2, 2.5, 2.75, 3, 3.25];
    expect(await counts(omegas.map((omega) => sweep({ omega })))).toEqual([67, 60, 46, 34, 23, 15, 20, 35]);
  });

  test('Table 4, sweeps by α²', async () => {
    const shifts = [0.6, 0.7, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2];
    expect(await counts(shifts.map((alphaSquared) => sweep({ alphaSquared })))).toEqual([
      40, 15, 26, 38, 46, 52, 57, 61, 63,
    ]);
  });

  test('Table 5, sweeps by start', async () => {
    const thrice = (w) => [w, w, w];
    const starts = [[...USUAL.slice(0, 2), [1, 1]], thrice([1, 1]), thrice([-1, 1]), thrice([0, 1]), thrice([1, 0])];
    expect(await counts(starts.map((w) => sweep({}, w)))).toEqual([19, 19, 13, 23, 14]);
  });

  test('Method I repairs a singular start', async () => {
    const { poleConditions } = await run({ method: 'quasi-newton', tolerance: 1e-6 }, new Array(3).fill([1, 1]));
    expect(norm(poleConditions)).toBeCloseTo(2.66307, 4);
  });

  test('an iteration that is cut short warns, and still places the poles', async () => {
    const { fields, warnings } = await study('place-poles', model, {
      poles: [-1, -2, -3],
      method: 'quasi-newton',
      maxIterations: 1,
    });
    expect(fields).toMatchObject({ converged: false, iterations: 1 });
    expect(fields.poleError).toBeLessThan(1e-12);
    expect(warnings).toEqual([expect.stringMatching(/did not converge/)]);
  });
});

test.each(['auto', 'quasi-newton', 'power-sor'])('%s gives (A - BK)X = XΛ', async (method) => {
  await fc.assert(
    fc.asyncProperty(randoms, sizes(2, 6), sizes(2, 4), async (random, n, m) => {
      const [A, B, poles] = [randomMatrix(random, n), randomMatrix(random, n, m), randomPoles(random, n)];
      const outcome = await study('place-poles', { kind: 'state-space', A, B }, { poles, method });
      const { gain, eigenvectors: X } = outcome.fields;
      expectChecksPass(outcome);
      expectClose(
        complexMatrix.multiply(subtract(A, multiply(B, gain)), X),
        complexMatrix.scaleColumns(X, poles),
        1e-9,
      );
    }),
    { numRuns: 12 },
  );
});

test('auto finds orthogonal eigenvectors where they exist, and beats the staircase method elsewhere', async () => {
  const random = createRandom(4);
  const conditionOf = async (m, method) => {
    const model = { kind: 'state-space', A: randomMatrix(createRandom(m), 8), B: randomMatrix(createRandom(-m), 8, m) };
    return (await study('place-poles', model, { poles, method })).fields.conditionNumber;
  };
  const poles = randomPoles(random, 8, 3, 2);
  expect(await conditionOf(8, 'auto')).toBeCloseTo(1, 3);
  expect(await conditionOf(3, 'auto')).toBeLessThan((await conditionOf(3, 'staircase')) / 5);
});
