import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as complex from '../../../../../src-core/linalg/complex';
import * as m from '../../../../../src-core/linalg/matrix';
import { expectSameSet, randoms, study } from '../../../../support/numeric';

/** A matrix with two real eigenvalues and a pair, all of which so many estimates must find exactly. */
function withSpectrum(random, unit) {
  const [low, high, re, im] = [1, 9, 4, 2].map((value) => unit * (value + random.uniform()));
  const A = m.blockDiagonal(
    m.diagonalMatrix([low, high]),
    m.fromRows([
      [re, im],
      [-im, re],
    ]),
  );
  return { A, spectrum: [complex.of(low), complex.of(high), complex.of(re, im), complex.of(re, -im)] };
}

test.each(['chebyshev-moments', 'chebyshev-shifted-moments', 'chebyshev-arnoldi'])(
  '%s estimates the four eigenvalues of a matrix of order 4 exactly',
  (method) =>
    fc.assert(
      fc.asyncProperty(randoms, fc.constantFrom(1e-6, 1, -1e6), fc.constantFrom(16, -4), async (random, unit, c2) => {
        const { A, spectrum } = withSpectrum(random, unit);
        const ellipse = { center: 5.5 * unit, focalSquared: c2 * unit ** 2 };
        const options = { method, b: 1, ellipse, estimatesPerFit: 4, fitEvery: 7, maxFits: 1 };
        const { fields } = await study('solve-linear', { kind: 'matrix', A }, options);
        const inUnits = (values) => values.map((value) => complex.scale(value, 1 / unit));
        expectSameSet(inUnits(fields.fits[0].estimates), inUnits(spectrum), 1e-6);
      }),
      { numRuns: 8 },
    ),
);

test('the power method estimates the eigenvalues that lie outside the ellipse', async () => {
  const spectrum = [0.3, 0.5, 9.6, 9.8];
  const options = { method: 'chebyshev-power', b: 1, ellipse: { center: 5, focalSquared: 9 }, fitEvery: 20 };
  const { fields } = await study('solve-linear', { kind: 'matrix', A: m.diagonalMatrix(spectrum) }, options);
  expect(fields.fits[0].iteration).toBe(20);
  expectSameSet(
    fields.fits[0].estimates,
    spectrum.map((value) => complex.of(value)),
    1e-6,
  );
});
