import fc from 'fast-check';
import { expect, test } from 'vitest';
import { eigenvalues } from '../../../../../src-core/linalg/eigen';
import { identity, subtract } from '../../../../../src-core/linalg/matrix';
import { multiply } from '../../../../../src-core/linalg/product';
import { maxAbs } from '../../../../../src-core/linalg/vector';
import { workingForm } from '../../../../../src-core/methods/dynamics/realization/sections';
import { parseModel } from '../../../../../src-core/models/model';
import { standardForm } from '../../../../../src-core/models/system';
import { polynomialFromRoots } from '../../../../../src-core/numerics/polynomial';
import { randoms } from '../../../../support/numeric';

const gap = (X, Y) => maxAbs(subtract(X, Y).data) / (1 + maxAbs(Y.data));

test('sections are the companion form in other states', () => {
  fc.assert(
    fc.property(randoms, (random) => {
      const polynomial = (length) => Array.from({ length }, (_, k) => (k === 0 ? 2 : 0) + random.uniform() - 0.5);
      const shared = polynomial(1 + random.integer(6));
      const den = [0, 1].map(() => [shared, polynomial(1 + random.integer(6))]);
      const num = den.map((row) => row.map(({ length }) => polynomial(1 + random.integer(length))));
      const model = parseModel({ kind: 'transfer-function', num, den, dt: 0.1 });
      const companion = standardForm(model);
      const { system, toStandard, fromStandard } = workingForm(model);
      const T = toStandard();
      expect(gap(multiply(T, system.A), multiply(companion.A, T))).toBeLessThan(1e-13);
      expect(gap(multiply(T, system.B), companion.B)).toBeLessThan(1e-13);
      expect(gap(system.C, multiply(companion.C, T))).toBeLessThan(1e-13);
      expect(gap(system.D, companion.D)).toBeLessThan(1e-13);
      expect(gap(multiply(fromStandard(), T), identity(T.rows))).toBeLessThan(1e-13);
    }),
  );
});

test('poles that crowd at z = 1 keep their digits', () => {
  // Each pole has 9 bits, so the coefficients are exact.
  const poles = [1, 2, 3, 4, 5].map((k) => ({ re: 1 - k / 512, im: 0 }));
  const model = parseModel({ kind: 'transfer-function', num: [1], den: polynomialFromRoots(poles), dt: 1 });
  const found = eigenvalues(workingForm(model).system.A).sort((a, b) => b.re - a.re);
  found.forEach(({ re }, k) => expect(Math.abs(re - poles[k].re)).toBeLessThan(1e-13));
});
