import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countBelow } from '../../../../src-core/methods/periodic/toeplitz/inertia';
import { expectChecksPass, expectRelative, randoms, sizes, study } from '../../../support/numeric';
import { convectionDiffusion, ELLIPSOIDS } from '../../../support/structured';

const corners = [0, 1, 2, 3].map((k) => [0, 1, 2].map((axis) => Number(axis < k)));
const tetrahedron = { kind: 'solid', tetrahedra: [corners] };

test("Georg and Widmann's Table 1: the smooth column to its printed digits, and the singular integral", async () => {
  const smooth = await study('integrate-volume', tetrahedron, { integrand: 'exp(x+y+z)', localTolerance: 1e-5 });
  expect(smooth.json.integral).toBeCloseTo(0.8455356853786, 12);
  const singular = await study('integrate-volume', tetrahedron, { integrand: '1/(x+y+z)', tolerance: 1e-9 });
  expectRelative(singular.json.integral, 0.75 * Math.log(3) - Math.log(2), 1e-9);
});

test("Georg and Widmann's Table 2: three ellipsoids, within the tolerance", async () => {
  const { json } = await study('integrate-volume', ELLIPSOIDS.model, { ...ELLIPSOIDS.options, tolerance: 2e-3 });
  expectRelative(json.integral, ELLIPSOIDS.potential, 2e-3);
});

test("Arbenz's Table 1: Brent's method takes under half the evaluations of bisection", async () => {
  const model = { kind: 'toeplitz', size: 300, band: [10, 9, 8, 7, 6, 5, 4, 3, 2, 1] };
  const [band, brent, bisection] = await Promise.all(
    ['band', 'circulant-brent', 'circulant-bisection'].map((method) =>
      study('toeplitz-eigenvalues', model, { method, count: 50 }),
    ),
  );
  for (const outcome of [brent, bisection]) {
    expectChecksPass(outcome);
    outcome.json.eigenvalues.forEach((value, k) => expect(value).toBeCloseTo(band.json.eigenvalues[k], 10));
  }
  expect(brent.json.evaluations).toBeLessThan(bisection.json.evaluations / 2);
});

test.each(['chebyshev-moments', 'chebyshev-shifted-moments', 'chebyshev-power', 'chebyshev-arnoldi'])(
  "%s solves the system of Calvetti, Golub and Reichel's Table 7.1 in a few hundred steps",
  async (method) => {
    const options = { method, b: 'x*exp(x*y)*sin(pi*x)*sin(pi*y)', tolerance: 6e-11, fitEvery: 20 };
    const { json } = await study('solve-linear', convectionDiffusion(100, 60, 80, 40, 0.05), options);
    expect(json.residual).toBeLessThan(6e-11);
    expect(json.iterations).toBeLessThan(900);
  },
);

test('the inertia of a random Toeplitz pencil agrees with its eigenvalues', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(6, 40), sizes(1, 4), async (random, size, r) => {
      const [band, massBand] = [Array.from({ length: r + 1 }, random.normal), [4, random.uniform()]];
      const outcome = await study('toeplitz-eigenvalues', { kind: 'toeplitz', size, band, massBand });
      const x = random.normal() / 4;
      expect(countBelow(band, massBand, size, x)).toBe(outcome.json.eigenvalues.filter((value) => value < x).length);
      expectChecksPass(outcome);
    }),
  ));
