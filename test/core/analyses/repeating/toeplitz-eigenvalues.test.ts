import { expect, test } from 'vitest';
import { expectChecksPass, study } from '../../../support/numeric';

const fields = async (analysis, model, options = {}) => (await study(analysis, model, options)).json;

test.each(['band', 'circulant-brent', 'circulant-bisection'])('%s finds the closed form of a chain', async (method) => {
  const { eigenvalues } = await fields(
    'toeplitz-eigenvalues',
    { kind: 'toeplitz', size: 31, band: [2, -1] },
    { method },
  );
  for (let k = 0; k < 31; k++) expect(eigenvalues[k]).toBeCloseTo(2 - 2 * Math.cos((Math.PI * (k + 1)) / 32), 13);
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
