import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../../src-core/base/random';
import * as complex from '../../../src-core/linalg/complex';
import { eigenvalues } from '../../../src-core/linalg/eigen';
import * as m from '../../../src-core/linalg/matrix';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { maxAbs, vectorOf } from '../../../src-core/linalg/vector';
import { characteristicMisfit } from '../../../src-core/numerics/characteristic';
import { preciseRegulator } from '../../../src-core/numerics/equations/regulator';
import { solveRiccati } from '../../../src-core/numerics/equations/riccati';
import { solveByDoubling } from '../../../src-core/numerics/equations/riccati-doubling';
import * as precise from '../../../src-core/numerics/precise/matrix';
import { precisePoles } from '../../../src-core/numerics/precise/poles';
import { preciseSchur } from '../../../src-core/numerics/precise/schur';
import { reachScales } from '../../../src-core/numerics/reach-scales';
import { expectClose, expectSameSet, randoms, sizes } from '../../support/numeric';

test.each([
  [12, 0n],
  [60, 2n ** 32n],
])('a product of order %d agrees with whole numbers far beyond double precision', (n, allowed) => {
  const random = createRandom(n);
  const whole = () => m.matrixOf(n, n, () => Math.round(2 ** 50 * (random.uniform() - 0.5)));
  const [A, B] = [whole(), whole()];
  const { high, low } = precise.multiply(A, B);
  for (let i = 0; i < n; i++) {
    const exact = Array.from(m.row(A, i)).reduce((total, a, k) => total + BigInt(a) * BigInt(m.entry(B, k, i)), 0n);
    const error = exact - BigInt(m.entry(high, i, i)) - BigInt(Math.round(m.entry(low, i, i)));
    expect(error <= allowed && -error <= allowed).toBe(true);
  }
});

test('a solution leaves a residual of 32 digits', () =>
  fc.assert(
    fc.property(randoms, sizes(1, 10), (random, n) => {
      const [A, B] = [randomMatrix(random, n), randomMatrix(random, n, 2)];
      const X = precise.solve(A, B);
      expect(maxAbs(precise.subtract(precise.multiply(A, X), B).high.data)).toBeLessThan(1e-29 * maxAbs(X.high.data));
    }),
  ));

test('poles 14 decades apart, mixed by a similarity, each come out to their own size', () => {
  const wanted = [-1e-7, -3e-7, -1, -1e7];
  const S = randomMatrix(createRandom(1), 4);
  const A = precise.solve(S, precise.multiply(m.diagonalMatrix(wanted), S));
  const poles = precisePoles(A, false).sort((a, b) => b.re - a.re);
  poles.forEach((pole, k) => expect(complex.distance(pole, complex.of(wanted[k])) / -wanted[k]).toBeLessThan(1e-8));
  m.diagonal(preciseSchur(A).T).forEach((pole, k) => expect(Math.abs(pole / wanted[k] - 1)).toBeLessThan(1e-8));
  expect(characteristicMisfit(A, poles, false)).toBeLessThan(1e-8);
  expect(characteristicMisfit(A, poles.with(2, complex.of(-1.01)), false)).toBeGreaterThan(1e-3);
  expect(characteristicMisfit(A, poles.slice(1), false)).toBe(Infinity);
});

test('states scaled by reach are the same in any units', () =>
  fc.assert(
    fc.property(randoms, sizes(2, 8), (random, n) => {
      // A chain with feedback, whose last state drives no other.
      const A = m.matrixOf(n, n, (i, j) => (j < n - 1 && i <= j + 1 ? random.normal() : 0));
      const B = m.matrixOf(n, 1, (i) => Number(i === 0));
      const units = vectorOf(n, () => 2 ** (random.integer(80) - 40));
      const inverses = units.map((unit) => 1 / unit);
      const own = reachScales(A, B, false);
      const other = reachScales(m.scaleSides(units, A, inverses), m.scaleSides(units, B, null), false);
      const ratios = other.map((scale, i) => scale / (own[i] * units[i]));
      expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThanOrEqual(4);
    }),
  ));

test.each([false, true])('doubling agrees with the Schur form (sampled: %s)', (sampled) => {
  const random = createRandom(5);
  const [A, B] = [randomMatrix(random, 5), randomMatrix(random, 5, 2)];
  const problem = { A, B, Q: m.identity(5), R: m.identity(2), N: m.scale(randomMatrix(random, 5, 2), 0.1), sampled };
  expectClose(solveByDoubling(preciseRegulator(problem)).high, solveRiccati(problem).P, 1e-13);
  expectSameSet(precisePoles(precise.of(A), sampled), eigenvalues(A));
});
