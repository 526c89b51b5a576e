import fc from 'fast-check';
import { expect, test } from 'vitest';
import { symmetricEigenvalues } from '../../../../src-core/linalg/eigen';
import * as m from '../../../../src-core/linalg/matrix';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { toDense } from '../../../../src-core/linalg/sparse/matrix';
import { indices } from '../../../../src-core/linalg/vector';
import { parseModel } from '../../../../src-core/models/model';
import { manganese12, spinChain } from '../../../support/inverse';
import { expectChecksPass, expectRelative, randoms, sizes, study } from '../../../support/numeric';

const levels = (basis, x) =>
  symmetricEigenvalues(basis.reduce((A, term, j) => m.add(A, toDense(term), x[j]), m.zeros(basis[0].rows)));

test("the paper's two methods take the same steps on its Example 2, and Gauss-Newton far fewer", async () => {
  const { model, truth, start } = manganese12();
  const options = { eigenvalues: levels(model.basis, truth), start, tolerance: 1e-5 };
  const run = async (method) => (await study('fit-eigenvalues', model, { ...options, method })).json;
  const [lifted, descended, fast] = [await run('lift-project'), await run('riemannian-gradient'), await run('auto')];
  expect(Math.abs(descended.iterations - 136)).toBeLessThan(6);
  descended.history.slice(0, 130).forEach((value, step) => expectRelative(lifted.history[step], value, 1e-6));
  expectRelative(descended.parameters[3], 130.24, 1e-3);
  expect(fast.iterations).toBeLessThan(15);
});

test('a near start recovers the coefficients, whichever levels are matched', () =>
  fc.assert(
    fc.asyncProperty(
      randoms,
      sizes(6, 14),
      fc.constantFrom('nearest', 'smallest', 'largest'),
      fc.constantFrom(1e-12, 1, 1e12),
      async (random, n, match, size) => {
        const basis = indices(3).map(() => m.scale(m.symmetricPart(randomMatrix(random, n)), size));
        const x = [1, -2, 0.5];
        const all = levels(basis, x);
        const eigenvalues = match === 'largest' ? all.slice(-5) : all.slice(0, 5);
        const outcome = await study(
          'fit-eigenvalues',
          { kind: 'affine-family', basis },
          { eigenvalues, match, start: x.map((value) => value + 0.003) },
        );
        x.forEach((value, j) => expectRelative(outcome.json.parameters[j], value, 1e-6));
        expectChecksPass(outcome);
      },
    ),
  ));

test.each([
  ['many components', [1, 0, 5, 0]],
  ['two components', [1, 0.3, 5, 0]],
  ['multiplets', [0, 0, -5, 0]],
  ['a diagonal matrix', [1, 0, 0, 2]],
])('the sparse levels of a spin chain are the dense ones: %s', async (_, start) => {
  const model = parseModel({ kind: 'affine-family', basis: Object.values(spinChain([1.5, 1.5, 2, 2.5])) });
  const eigenvalues = levels(model.basis, start).slice(0, 20);
  const { json } = await study('fit-eigenvalues', model, { eigenvalues, match: 'smallest', start, maxIterations: 0 });
  expect(json.objective).toBeLessThan(1e-16);
  expect(json.warnings[0]).toMatch(/did not converge/);
});

test.each(['auto', 'lift-project', 'riemannian-gradient'])('%s fits a Hermitian matrix', async (method) => {
  const pauliY = {
    re: [
      [0, 0],
      [0, 0],
    ],
    im: [
      [0, -1],
      [1, 0],
    ],
  };
  const model = {
    kind: 'affine-family',
    A0: [
      [3, 0],
      [0, -3],
    ],
    basis: [pauliY],
  };
  const { json } = await study('fit-eigenvalues', model, { eigenvalues: [5, -5], start: [1], method });
  expectRelative(json.parameters[0], 4, 1e-8);
});

test.each([
  [
    [
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [1],
    /not symmetric/,
  ],
  [[m.identity(2), m.identity(3)], [1], /size/],
  [[m.identity(2), m.identity(2)], [1], /dependent/],
  [[m.identity(2)], [1, 2, 3], /more targets/],
  [[{ kron: [[1e4, 1e4]] }], [1], /whole number from/],
])('refuses basis %#', (basis, eigenvalues, cause) =>
  expect(study('fit-eigenvalues', { kind: 'affine-family', basis }, { eigenvalues })).rejects.toThrow(cause),
);

test.each(['smallest', 'largest'])('the %s levels of a long tridiagonal matrix are the closed form', async (match) => {
  const model = { kind: 'affine-family', basis: [{ size: 900, toeplitz: [2, -1] }] };
  const eigenvalues = indices(9).map((k) => 2 + (match === 'largest' ? 2 : -2) * Math.cos((Math.PI * (k + 1)) / 901));
  const outcome = await study('fit-eigenvalues', model, { eigenvalues, match, start: [1.3] });
  expectRelative(outcome.json.parameters[0], 1, 1e-9);
  expectChecksPass(outcome);
});

test.each([1e-170, 1e170])('Gauss-Newton fits eigenvalues of size %d, whose squares are out of range', async (unit) => {
  const model = { kind: 'affine-family', basis: [m.identity(2), m.diagonalMatrix([-1, 1])] };
  const { fields } = await study('fit-eigenvalues', model, { eigenvalues: [unit, 3 * unit], start: [unit, unit / 2] });
  expect(fields.converged).toBe(true);
  expectRelative(fields.parameters[0], 2 * unit, 1e-9);
  expectRelative(fields.parameters[1], unit, 1e-9);
});
