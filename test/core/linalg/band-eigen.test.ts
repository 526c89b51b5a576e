import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createRandom } from '../../../src-core/base/random';
import { bandEigenvalues } from '../../../src-core/linalg/band-eigen';
import { bandCounter } from '../../../src-core/linalg/band-inertia';
import { symmetricDefiniteEigen, symmetricEigenvalues } from '../../../src-core/linalg/eigen';
import { currentBackend } from '../../../src-core/linalg/lapack/choose';
import * as m from '../../../src-core/linalg/matrix';
import { multiply, transposeTimes } from '../../../src-core/linalg/product';
import { from } from '../../../src-core/linalg/sparse/matrix';
import { tridiagonalEigen, tridiagonalEigenvalues } from '../../../src-core/linalg/tridiagonal-eigen';
import { maxAbs, vectorOf } from '../../../src-core/linalg/vector';
import { expectClose, randoms, sizes } from '../../support/numeric';

const backend = currentBackend();
const call = backend.call;
/** Where each driver returns its eigenvalues. */
const VALUES_AT = { dsbevx: 15, dsbgvx: 18, dstevd: 2, dstev: 2, dstebz: 12, dsterf: 1 };
afterEach(() => vi.restoreAllMocks());

/** Lists the drivers as they run. The first `spoiled` of them return their second eigenvalue a little wrong. */
function watch(spoiled = 0) {
  const calls = [];
  vi.spyOn(backend, 'call').mockImplementation((routine, values) => {
    call(routine, values);
    if (!(routine in VALUES_AT) || values.includes(-1)) return;
    if (calls.push(routine) <= spoiled) values[VALUES_AT[routine]][1] += 1e-6;
  });
  return calls;
}

/** The entry (i, j) for j ≤ i of symmetric matrices of order n. */
const KINDS = {
  random: (random) => () => random.normal(),
  clustered: (random) => (i, j) => Number(i === j) + 1e-13 * random.normal(),
  "Wilkinson's, glued": () => (i, j) => {
    if (i === j) return Math.abs((i % 11) - 5);
    return i - j > 1 ? 0 : i % 11 ? 1 : 1e-10;
  },
  'graded down': (random, n) => (i, j) => random.normal() * 1e-10 ** ((i + j) / n),
  'graded up': (random, n) => (i, j) => random.normal() * 1e10 ** ((i + j) / n),
  'whole, with repeated values': (random) => () => random.integer(3) - 1,
  zero: () => () => 0,
};

function bandMatrix(n, r, entry) {
  const A = m.zeros(n);
  for (let j = 0; j < n; j++)
    for (let i = j; i <= Math.min(n - 1, j + r); i++) A.data[i + j * n] = A.data[j + i * n] = entry(i, j);
  return A;
}

const massMatrix = (random, n, r) => bandMatrix(n, r, (i, j) => (i === j ? 2 * r + 1 : 0) + random.uniform());
const diagonals = (T) => [m.diagonal(T), vectorOf(T.rows - 1, (i) => m.entry(T, i + 1, i))];

function expectPart(got, all, first, count) {
  expect(got).toHaveLength(count);
  expect(maxAbs(got.map((value, k) => value - all[first + k]))).toBeLessThanOrEqual(1e-12 * maxAbs(all) + 1e-300);
}

describe.each(Object.keys(KINDS))('a matrix that is %s', (kind) => {
  const units = fc.constantFrom(1e-30, 1, 1e30);

  test('has the dense eigenvalues as a band matrix and as a pencil, at the first attempt', () =>
    fc.assert(
      fc.property(randoms, sizes(1, 60), sizes(0, 4), units, (random, n, r, unit) => {
        const K = m.scale(bandMatrix(n, r, KINDS[kind](random, n)), unit);
        const M = massMatrix(random, n, r);
        const first = random.integer(n);
        const calls = watch();
        for (const count of [1, n - first]) {
          expectPart(bandEigenvalues(from(K), first, count), symmetricEigenvalues(K), first, count);
          expectPart(
            bandEigenvalues(from(K), first, count, from(M)),
            symmetricDefiniteEigen(K, M).values,
            first,
            count,
          );
        }
        expect(calls).toHaveLength(4);
      }),
    ));

  test('is decomposed as a tridiagonal one, at the first attempt', () =>
    fc.assert(
      fc.property(randoms, sizes(1, 80), units, (random, n, unit) => {
        const T = bandMatrix(n, 1, KINDS[kind](random, n));
        const [d, e] = diagonals(m.scale(T, unit));
        const calls = watch();
        const { values, vectors: V } = tridiagonalEigen(d, e);
        expectClose(transposeTimes(V, V), m.identity(n));
        expectClose(m.scale(multiply(V, m.diagonalMatrix(values), m.transpose(V)), 1 / unit), T);
        const first = random.integer(n);
        expectPart(tridiagonalEigenvalues(d, e, first, 1), values, first, 1);
        expect(calls).toEqual(['dstevd', 'dstebz']);
      }),
    ));
});

test('the inertia count agrees with the eigenvalues, also where leading minors vanish', () =>
  fc.assert(
    fc.property(randoms, sizes(1, 30), sizes(0, 5), (random, n, r) => {
      const K = bandMatrix(n, r, KINDS['whole, with repeated values'](random));
      const values = symmetricEigenvalues(K);
      for (const level of [1e-11, -1e-11, 1 + 1e-11, random.normal()])
        expect(bandCounter(from(K))(level)).toBe(values.filter((value) => value < level).length);
    }),
  ));

describe('a wrong answer with INFO = 0', () => {
  const random = createRandom(4);
  const K = bandMatrix(30, 2, KINDS.random(random));
  const M = massMatrix(random, 30, 2);
  const T = bandMatrix(30, 1, KINDS.random(random));
  const [ofK, ofPencil, ofT] = [symmetricEigenvalues(K), symmetricDefiniteEigen(K, M).values, symmetricEigenvalues(T)];
  const problems = [
    ['a whole band matrix', () => bandEigenvalues(from(K), 0, 30), ofK, ['dsbevx', 'dsbevx']],
    ['a part of one', () => bandEigenvalues(from(K), 0, 2), ofK.slice(0, 2), ['dsbevx', 'dsbevx']],
    ['a whole pencil', () => bandEigenvalues(from(K), 0, 30, from(M)), ofPencil, ['dsbgvx', 'dsbgvx']],
    ['a part of one', () => bandEigenvalues(from(K), 0, 2, from(M)), ofPencil.slice(0, 2), ['dsbgvx', 'dsbgvx']],
    ['a tridiagonal matrix', () => tridiagonalEigen(...diagonals(T)).values, ofT, ['dstevd', 'dstev']],
    ['a part of one', () => tridiagonalEigenvalues(...diagonals(T), 0, 2), ofT.slice(0, 2), ['dstebz', 'dsterf']],
  ];

  test.each(problems)('for %s is found another way', (_, solve, values, routines) => {
    const calls = watch(1);
    expectPart(solve(), values, 0, values.length);
    expect(calls).toEqual(routines);
  });

  test.each(problems)('for %s is refused if every way gives it', (_, solve) => {
    watch(Infinity);
    expect(solve).toThrow(/passes its test/);
  });
});
