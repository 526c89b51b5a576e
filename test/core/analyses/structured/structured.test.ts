import { expect, test } from 'vitest';
import { bladedDisk } from '../../../../resources/examples/bladed-disk';
import { flywheel } from '../../../../resources/examples/flywheel';
import { createRandom } from '../../../../src-core/base/random';
import { study } from '../../../support/numeric';
import { convectionDiffusion } from '../../../support/structured';

const fields = async (analysis, model, options = {}) => (await study(analysis, model, options)).json;

test.each(['band', 'circulant-brent', 'circulant-bisection'])('%s finds the closed form of a chain', async (method) => {
  const { eigenvalues } = await fields(
    'toeplitz-eigenvalues',
    { kind: 'toeplitz', size: 31, band: [2, -1] },
    { method },
  );
  for (let k = 0; k < 31; k++) expect(eigenvalues[k]).toBeCloseTo(2 - 2 * Math.cos((Math.PI * (k + 1)) / 32), 13);
});

test.each(['band', 'rank-one', 'rank-one-newton', 'sturm-determinant', 'sturm-elimination', 'sturm-pivoted'])(
  '%s solves Kx = λMx on random rings',
  async (method) => {
    const random = createRandom(3);
    for (const length of [3, 4, 5, 12, 25]) {
      const list = () => Array.from({ length }, () => random.normal());
      const model = { kind: 'periodic', diagonal: list(), coupling: list(), mass: list().map(Math.exp) };
      const { residuals } = await fields('periodic-eigenvalues', model, { method, vectors: true });
      expect(Math.max(...residuals)).toBeLessThan(1e-10);
    }
  },
);

test('regular rings and chains, whose eigenvalues meet poles and trial points, agree with band reduction', async () => {
  const agree = async (analysis, model, method, digits) => {
    const [got, want] = [await fields(analysis, model, { method }), await fields(analysis, model, { method: 'band' })];
    want.eigenvalues.forEach((value, k) => expect(got.eigenvalues[k]).toBeCloseTo(value, digits));
  };
  const random = createRandom(1);
  const whole = (length) => Array.from({ length }, () => random.integer(3) - 1);
  for (let run = 0; run < 150; run++) {
    const size = 3 + random.integer(6);
    const chain = { kind: 'toeplitz', size, band: whole(2 + random.integer(size - 1)) };
    await agree('toeplitz-eigenvalues', chain, 'circulant-brent', 12);
    await agree(
      'periodic-eigenvalues',
      { kind: 'periodic', diagonal: whole(size), coupling: -1 },
      'sturm-determinant',
      6,
    );
  }
  const diagonal = [0.9999999994350188, 1.0000000015871156, 0.9999999994749068];
  await agree('periodic-eigenvalues', { kind: 'periodic', diagonal, coupling: 2 }, 'rank-one-newton', 12);
});

test.each([
  'direct',
  'periodic-lu',
  'periodic-ldl',
  'odd-even',
  'rank-one',
  'chebyshev-moments',
  'chebyshev-shifted-moments',
  'chebyshev-power',
  'chebyshev-arnoldi',
])('%s solves a ring', async (method) => {
  for (const size of [3, 4, 7, 100]) {
    const model = { kind: 'periodic', size, diagonal: '2.1 + sin(k)^2', coupling: '-cos(k/9)' };
    expect((await fields('solve-linear', model, { method, b: 'k - 1' })).residual).toBeLessThan(2e-10);
  }
});

test('Chebyshev iteration solves a matrix with no pattern of diagonals', async () => {
  const random = createRandom(2);
  const A = Array.from({ length: 41 }, (_, i) =>
    Array.from({ length: 41 }, (_, j) => (i === j ? -9 : random.uniform() < 0.1 ? random.normal() : 0)),
  );
  const { residual } = await fields('solve-linear', { kind: 'matrix', A }, { method: 'chebyshev-moments', b: 'k' });
  expect(residual).toBeLessThan(1e-10);
});

test('rounding that a far from normal matrix amplifies does not stall the iteration, and its limit is named', async () => {
  const model = convectionDiffusion(200, 80, 80, 40, 0.015);
  const solve = (tolerance) => fields('solve-linear', model, { method: 'chebyshev-moments', b: 1, tolerance });
  expect((await solve(1e-12)).residual).toBeLessThan(1e-12);
  await expect(solve(1e-16)).rejects.toThrow(/rounding error/);
});

test('a section shows the mesh, not its bounds', async () => {
  const corner = [0, 1, 2, 3].map((k) => [1, 2, 3].map((axis) => Number(axis === k)));
  const { view } = await study('mass-properties', { kind: 'solid', tetrahedra: [corner] }, {});
  const { x, y } = view.figures[0].panels[0].series[0];
  // The plane z = 1/4 cuts out the triangle x + y ≤ 3/4.
  expect(Math.max(...x.map((value, k) => value + y[k] || 0))).toBeCloseTo(0.75, 2);
});

test('a brick has the inertia of the textbook', async () => {
  const { mass, principalMoments } = await fields('mass-properties', {
    kind: 'solid',
    box: [
      [0, 1],
      [0, 2],
      [0, 3],
    ],
  });
  expect(mass).toBeCloseTo(6, 11);
  [2.5, 5, 6.5].forEach((moment, k) => expect(principalMoments[k]).toBeCloseTo(moment, 10));
});

test.each([bladedDisk, flywheel])(
  'the example $id passes its checks and has figures',
  async (example) => {
    for (const { analysis, model, options } of example.steps) {
      const { json, view } = await study(analysis, example.models()[model], options);
      expect(JSON.stringify(json)).not.toContain('"verdict":"warn"');
      expect(view.figures.length).toBeGreaterThan(0);
    }
  },
  60_000,
);
