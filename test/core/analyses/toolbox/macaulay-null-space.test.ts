import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import * as complexMatrix from '../../../../src-core/linalg/complex-matrix';
import { complexQR } from '../../../../src-core/linalg/qr';
import { twoNorm } from '../../../../src-core/linalg/svd';
import { macaulayMatrix, MonomialIndex } from '../../../../src-core/methods/polynomials/macaulay-matrix';
import { expandEquations } from '../../../../src-core/models/polynomial-system';
import { degreeOf, monomialsUpTo } from '../../../../src-core/numerics/multivariate/polynomial';
import { expectChecksPass, randoms, sizes, study } from '../../../support/numeric';
import { denseSystem, inUnits, system } from '../../../support/polynomials';

const run = (model, options) => study('macaulay-null-space', model, options);

function trueResidual(model, { exponents, degree, nullSpace }, basis = 'monomial') {
  const polynomials = expandEquations(model, basis);
  const M = macaulayMatrix(
    polynomials,
    polynomials.map((p) => monomialsUpTo(2, degree - degreeOf(p))),
    new MonomialIndex(exponents),
  );
  return twoNorm(complexMatrix.multiply(M, complexQR(nullSpace).Q)) / twoNorm(M);
}

test.each(['fast', 'svd'].flatMap((method) => ['monomial', 'chebyshev'].map((basis) => ({ method, basis }))))(
  "%j gives a null space of Bézout's dimension",
  (options) =>
    fc.assert(
      fc.asyncProperty(
        randoms,
        sizes(1, 6),
        sizes(1, 6),
        sizes(0, 2),
        fc.boolean(),
        async (random, d1, d2, extra, complex) => {
          const model = denseSystem(random, 'xy', [d1, d2], { basis: options.basis, complex });
          const { fields } = await run(model, { ...options, degree: Math.max(d1, d2, d1 + d2 - 2) + extra });
          expect(fields.nullity).toBe(d1 * d2);
          expect(trueResidual(model, fields, options.basis)).toBeLessThan(1e-11);
        },
      ),
      { numRuns: 10 },
    ),
);

test('the worked example of Govindarajan and others has the displacement rank (3.5)', async () => {
  const model = system('xy', ['1 + 6*x + 4*x^2 + 2*y + 5*x*y + 3*y^2', '9 + x + 3*x^2 + 8*y + 7*x*y + 2*y^2']);
  const { fields } = await run(model, { degree: 4, explicit: false });
  expect(fields).toMatchObject({ method: 'fast', rank: 11, nullity: 4, displacementRank: 6, nullSpace: undefined });
  expect(fields.compact.R).toMatchObject({ rows: 11, cols: 6 });
});

test.each(['fast', 'svd'])(
  '%s: an imposed nullity shows the noise, and the residual is reported truly',
  async (method) => {
    const model = denseSystem(createRandom(1), 'xy', [4, 4]);
    model.equations.push(`${model.equations.join(' + ')} + 1e-5*x*y`);
    const { fields, warnings } = await run(model, { method, nullity: 16 });
    expect(fields.residual / trueResidual(model, fields)).toBeCloseTo(1, 0);
    expect(warnings.join()).toMatch(/only approximate/);
  },
);

test.each([
  [system('xyz', ['x']), {}, /two variables/],
  [system('xy', ['x^3', 'y']), { degree: 2 }, /below that of an equation/],
  [system('xy', ['x^3', 'y^2']), { nullity: 1 }, /at least 6/],
  [system('xy', ['x^3', 'y^2']), { degree: 1e6 }, /too large/],
])('%j %j is refused', (model, options, message) => expect(run(model, options)).rejects.toThrow(message));

test.each(['svd', 'fast'])('the nullity by %s is the same in any units', (method) =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(4, 8), sizes(4, 8), async (random, a, b) => {
      const model = inUnits(denseSystem(random, 'xy', [2, 3]), 10 ** a, 10 ** b);
      const outcome = await study('macaulay-null-space', model, { method, degree: 4 });
      expect(outcome.fields.nullity).toBe(6);
      expectChecksPass(outcome);
    }),
    { numRuns: 5 },
  ),
);
