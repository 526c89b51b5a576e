import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../src-core/base/random';
import * as complex from '../../../src-core/linalg/complex';
import * as complexMatrix from '../../../src-core/linalg/complex-matrix';
import { eigenvalues, symmetricEigenvalues } from '../../../src-core/linalg/eigen';
import { identity, scaleSides } from '../../../src-core/linalg/matrix';
import { apply, scaleSymmetrically, sparseCombination, transposed } from '../../../src-core/linalg/operations';
import { transposeTimes } from '../../../src-core/linalg/product';
import { lowestModes } from '../../../src-core/linalg/sparse/lowest-modes';
import * as sparse from '../../../src-core/linalg/sparse/matrix';
import { SparsePolynomial } from '../../../src-core/linalg/sparse/nearest-eigenvalues';
import { singularValues } from '../../../src-core/linalg/svd';
import { indices, maximum, vectorOf } from '../../../src-core/linalg/vector';
import { expectClose, expectSameSet, randoms, sizes } from '../../support/numeric';
import { mesh, randomSparse } from '../../support/sparse';

const repeated = (A, copies) =>
  sparse.fromBlocks(indices(copies).map((i) => indices(copies).map((j) => (i === j ? A : null))));

function expectModes(K, M, count, exact, tolerance = 1e-10) {
  const { values, vectors, census } = lowestModes(K, M, count);
  const want = exact.slice(0, count);
  expect(values.length).toBe(want.length);
  const size = Math.max(...want.map(Math.abs), Math.abs(exact.find((value) => value !== 0)));
  values.forEach((value, k) => expect(Math.abs(value - want[k])).toBeLessThanOrEqual(tolerance * size));
  expect(census.counted).toBe(census.found);
  expectClose(transposeTimes(vectors, apply(M, vectors)), identity(want.length), 1e-9);
  return { values, vectors };
}

describe('the lowest modes', () => {
  test('of fixed and free meshes are the known ones, with every copy', () => {
    fc.assert(
      fc.property(
        randoms,
        sizes(2, 9),
        sizes(1, 3),
        sizes(1, 30),
        fc.boolean(),
        (random, side, dimensions, count, free) => {
          const { K, M, eigenvalues: exact } = mesh(side, dimensions, { random, free });
          const { values, vectors } = expectModes(K, M, count, exact);
          expectClose(apply(K, vectors), scaleSides(null, apply(M, vectors), values), 1e-8);
        },
      ),
    );
  });

  test('do not depend on units', () => {
    fc.assert(
      fc.property(randoms, fc.constantFrom(1e-24, 1, 1e24), fc.boolean(), (random, factor, free) => {
        const { K, M, eigenvalues: exact } = mesh(15, 2, { random, free });
        const units = vectorOf(K.rows, () => 10 ** (24 * random.uniform() - 12));
        expectModes(
          scaleSymmetrically(sparseCombination([factor, K]), units),
          scaleSymmetrically(M, units),
          7,
          exact.map((value) => factor * value),
        );
      }),
    );
  });

  test.each([
    [11, 25, false],
    [11, 25, true],
    [30, 9, true],
    [9, 10, false],
  ])('of %i like parts come with all their copies', (copies, count, free) => {
    const { K, M, eigenvalues: exact } = mesh(60, 1, { free });
    expectModes(
      repeated(K, copies),
      repeated(M, copies),
      count,
      vectorOf(60 * copies, (k) => exact[Math.floor(k / copies)]),
    );
  });

  test('of an indefinite matrix agree with the dense solver', () => {
    fc.assert(
      fc.property(randoms, sizes(1, 200), sizes(1, 12), (random, n, count) => {
        const half = randomSparse(random, n, 2);
        const A = sparseCombination([1, half], [1, transposed(half)]);
        expectModes(A, sparse.identity(n), count, symmetricEigenvalues(sparse.toDense(A)));
      }),
    );
  });

  test('are told apart in a tight cluster far from 0', () => {
    const { K, M, eigenvalues: exact } = mesh(3000, 1);
    expectModes(
      sparseCombination([1, K], [1e8, M]),
      M,
      10,
      exact.map((value) => value + 1e8),
      1e-13,
    );
  });

  test('stop at the finite ones when few coordinates have mass', () => {
    const n = 299;
    const K = sparseCombination([1 / 300, mesh(n, 1).K]);
    const M = sparse.diagonalMatrix(vectorOf(n, (i) => Number(i % 100 === 99)));
    expectModes(K, M, 6, Float64Array.of(0.01, 0.03));
    expect(lowestModes(K, sparse.empty(n), 3).values).toHaveLength(0);
  });

  test('are refused for a motion with neither mass nor stiffness', () => {
    const { K, M } = mesh(5, 2, { free: true });
    expect(() =>
      lowestModes(
        repeated(K, 2),
        sparse.fromBlocks([
          [M, null],
          [null, sparse.empty(25)],
        ]),
        3,
      ),
    ).toThrow(/singular/);
  });
});

/** Checks the values against `exact`, and both kinds of vector against their equations. */
function expectNearest(terms, target, count, exact, tolerance = 1e-8) {
  const polynomial = new SparsePolynomial(terms);
  const found = polynomial.nearest(target, count);
  expect(found.values.length).toBeGreaterThanOrEqual(Math.min(count, exact.length));
  const sorted = exact.toSorted((a, b) => complex.distance(a, target) - complex.distance(b, target));
  expectSameSet(found.values, sorted.slice(0, found.values.length), tolerance);
  expect(maximum(found.backwardErrors)).toBeLessThan(1e-10);
  return { polynomial, found };
}

function expectLeftVectors(terms, { polynomial, found }) {
  const Y = polynomial.leftVectors(found);
  const [P0, P1, P2 = complexMatrix.zeros(P0.rows)] = terms.map(sparse.toAnyDense);
  found.values.forEach((s, k) => {
    const y = complexMatrix.adjoint(complexMatrix.column(Y, k));
    const sP2 = complexMatrix.scale(P2, s);
    const P = complexMatrix.add(P0, complexMatrix.scale(complexMatrix.add(P1, sP2), s));
    const size = complexMatrix.frobeniusNorm(y) * (1 + complexMatrix.frobeniusNorm(P));
    expect(complexMatrix.frobeniusNorm(complexMatrix.multiply(y, P))).toBeLessThan(1e-9 * size);
    expectClose(
      complexMatrix.multiply(y, complexMatrix.add(P1, sP2, 2), complexMatrix.column(found.vectors, k)),
      identity(1),
      1e-8,
    );
  });
}

/** The roots of s² + (alpha + beta λ)s + λ. */
const dampedPoles = (squares, alpha, beta) =>
  Array.from(squares).flatMap((square) => {
    const half = (alpha + beta * square) / 2;
    const root = complex.sqrt(complex.of(half * half - square));
    return [1, -1].map((sign) => complex.add(complex.of(-half), complex.scale(root, sign)));
  });

describe('the eigenvalues nearest a target', () => {
  test('of a real or complex matrix agree with the dense solver', () => {
    fc.assert(
      fc.property(
        randoms,
        sizes(1, 120),
        sizes(1, 10),
        fc.boolean(),
        fc.boolean(),
        (random, n, count, isComplex, offAxis) => {
          const A = sparseCombination(
            [1, randomSparse(random, n, 3)],
            [1, sparse.diagonalMatrix(vectorOf(n, () => 3 * random.normal()))],
          );
          if (isComplex) A.imaginary = A.values.map(() => random.normal());
          const terms = [A, sparseCombination([-1, sparse.identity(n)])];
          const target = complex.of(random.normal(), offAxis ? random.normal() : 0);
          expectLeftVectors(terms, expectNearest(terms, target, count, eigenvalues(sparse.toAnyDense(A))));
        },
      ),
    );
  });

  test('of a damped mesh come with every copy, and independent vectors', () => {
    fc.assert(
      fc.property(
        randoms,
        sizes(3, 6),
        sizes(2, 3),
        sizes(1, 24),
        fc.constantFrom(0, 9),
        (random, side, dimensions, count, frequency) => {
          const { K, M, eigenvalues: squares } = mesh(side, dimensions, { random });
          const terms = [K, sparseCombination([0.1, M], [1e-3, K]), M];
          const answer = expectNearest(terms, complex.of(0, frequency), count, dampedPoles(squares, 0.1, 1e-3));
          expectLeftVectors(terms, answer);
          const upper = indices(answer.found.values.length).filter((k) => answer.found.values[k].im > 0);
          expect(singularValues(complexMatrix.select(answer.found.vectors, null, upper)).at(-1)).toBeGreaterThan(0.1);
        },
      ),
    );
  });

  test.each([
    [0, 1e-3],
    [0.5, 0],
    [0, 0],
  ])('are found when the target is one of them (damping %f M + %f K)', (alpha, beta) => {
    const { K, M, eigenvalues: squares } = mesh(20, 2, { random: createRandom(), free: true });
    expectNearest(
      [K, sparseCombination([alpha, M], [beta, K]), M],
      complex.of(0),
      12,
      dampedPoles(squares, alpha, beta),
      1e-5,
    );
  });

  test('leave out the infinite ones', () => {
    const n = 299;
    const K = sparseCombination([1 / 300, mesh(n, 1).K]);
    const M = sparse.diagonalMatrix(vectorOf(n, (i) => Number(i % 100 === 99)));
    const { found } = expectNearest([K, sparse.empty(n), M], complex.of(0), 10, dampedPoles([0.01, 0.03], 0, 0));
    expect(found.values).toHaveLength(4);
  });

  test('of a multiple of the identity are as many as were asked for', () => {
    const I = sparse.identity(500);
    expectNearest(
      [sparseCombination([2, I]), I],
      complex.of(0),
      5,
      indices(500).map(() => complex.of(-2)),
    );
  });
});
