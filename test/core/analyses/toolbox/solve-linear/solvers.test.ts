import { expect, test } from 'vitest';
import { createRandom } from '../../../../../src-core/base/random';
import { study } from '../../../../support/numeric';
import { convectionDiffusion } from '../../../../support/structured';

const fields = async (analysis, model, options = {}) => (await study(analysis, model, options)).json;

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

test.each(['chebyshev-moments', 'chebyshev-shifted-moments', 'chebyshev-power', 'chebyshev-arnoldi'])(
  "%s solves the system of Calvetti, Golub and Reichel's Table 7.1 in a few hundred steps",
  async (method) => {
    const options = { method, b: 'x*exp(x*y)*sin(pi*x)*sin(pi*y)', tolerance: 6e-11, fitEvery: 20 };
    const { json } = await study('solve-linear', convectionDiffusion(100, 60, 80, 40, 0.05), options);
    expect(json.residual).toBeLessThan(6e-11);
    expect(json.iterations).toBeLessThan(900);
  },
);
