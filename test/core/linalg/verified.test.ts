import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createRandom } from '../../../src-core/base/random';
import * as complex from '../../../src-core/linalg/complex';
import * as z from '../../../src-core/linalg/complex-matrix';
import {
  eigen,
  eigenvalues,
  generalizedEigen,
  symmetricDefiniteEigen,
  symmetricEigen,
  symmetricEigenvalues,
} from '../../../src-core/linalg/eigen';
import { currentBackend } from '../../../src-core/linalg/lapack/choose';
import * as m from '../../../src-core/linalg/matrix';
import { multiply, transposeTimes } from '../../../src-core/linalg/product';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { complexSchur, deflatingSubspace, realSchur } from '../../../src-core/linalg/schur';
import { complexSvd, singularValues, svd } from '../../../src-core/linalg/svd';
import { indices, vectorOf } from '../../../src-core/linalg/vector';
import { HARD_MATRICES } from '../../support/hard-matrices';
import { expectClose, expectSameSet, randomComplexMatrix, randoms, sizes } from '../../support/numeric';

const backend = currentBackend();
const call = backend.call;
const ITERATIVE = /^[dz](gesdd|gesvd|geev|gees|ggev|gges|syevd?)$/;
afterEach(() => vi.restoreAllMocks());

/** Lists the iterative drivers as they run, and lets `spoil` change what each has returned. */
function watch(spoil = (routine, values, count) => void [routine, values, count], routines = ITERATIVE) {
  const calls = [];
  vi.spyOn(backend, 'call').mockImplementation((routine, values) => {
    call(routine, values);
    const isQuery = values.includes(-1);
    if (routines.test(routine) && !isQuery) spoil(routine, values, calls.push(routine));
  });
  return calls;
}

const quotients = ({ alpha, beta }) => alpha.map((value, k) => complex.scale(value, 1 / beta[k]));
const rootsOfUnity = (n) => indices(n).map((k) => complex.polar(1, (2 * Math.PI * k) / n));
const expectUnitary = (Q) => expectClose(z.multiply(z.adjoint(Q), Q), m.identity(Q.cols));

function expectSvd(A, { U, values, V }) {
  expectClose(z.multiply(U, m.diagonalMatrix(values), z.adjoint(V)), A);
  expectUnitary(U);
  expectUnitary(V);
}

function expectDeflating(A, B, { Z, count }, wanted) {
  expect(count).toBe(wanted);
  expectUnitary(Z);
  const V = m.columnRange(Z, 0, count);
  expect(singularValues(m.sideBySide(multiply(A, V), multiply(B, V)))[count] ?? 0).toBeLessThan(1e-12);
}

describe('the faults of CLAPACK 3.2', () => {
  test('the SVD of a cluster is right, though divide and conquer is not', () => {
    const calls = watch();
    for (const seed of [1, 2, 3, 5, 8]) {
      const A = HARD_MATRICES.clustered(createRandom(seed), 100);
      const C = z.scale(A, complex.of(1, 0.75));
      expectSvd(A, svd(A));
      expectSvd(C, complexSvd(C));
    }
    if (backend.name === 'embedded') expect(calls).toEqual(expect.arrayContaining(['dgesvd', 'zgesvd']));
  });

  test.each([3, 4, 5, 8, 13, 30])('QZ converges on a cycle of %i, and keeps infinite eigenvalues exact', (n) => {
    const cycle = HARD_MATRICES.cyclic(null, n);
    const A = m.blockDiagonal(cycle, m.identity(2));
    const B = m.blockDiagonal(
      m.identity(n),
      m.fromRows([
        [0, 1],
        [0, 0],
      ]),
    );
    for (const X of [A, z.from(A)]) {
      for (const wantVectors of [false, true]) {
        const found = generalizedEigen(X, B, wantVectors);
        expectSameSet(
          quotients(found).filter((_, k) => found.beta[k] !== 0),
          rootsOfUnity(n),
          1e-13,
        );
      }
    }
    const toTheRight = rootsOfUnity(n).filter(({ re }) => re > 0.01).length;
    const found = deflatingSubspace(cycle, m.identity(n), ({ re }, beta) => re > 0.01 * beta);
    expectDeflating(cycle, m.identity(n), found, toTheRight);
  });

  test('QZ does not give an undamped pair as 0/0', () => {
    const A = m.fromRows([
      [0, 1, -1, 0, 1, -1],
      [0, 0, 0, 1, 1, 0],
      [1, 0, 0, 0, 0, 0],
      [0, 1, 0, 0, 0, -1],
      [0, -1, 0, 0, 0, 0],
      [0, 0, 0, -1, -1, 0],
    ]);
    expectSameSet(quotients(generalizedEigen(A, m.identity(6))), eigenvalues(A), 1e-7);
    expectDeflating(
      A,
      m.identity(6),
      deflatingSubspace(A, m.identity(6), ({ im }, beta) => Math.abs(im) > beta / 2),
      2,
    );
  });

  test('the βs of a pencil multiply to |det B|, with pairs too', () => {
    const random = createRandom();
    for (let draw = 0; draw < 20; draw++) {
      const [A, B] = [randomMatrix(random, 12), randomMatrix(random, 12)];
      const product = (values) => values.reduce((total, value) => total * value, 1);
      expect(product(generalizedEigen(A, B).beta) / product(singularValues(B))).toBeCloseTo(1, 10);
    }
  });

  test('a huge pencil is reordered', () => {
    const random = createRandom();
    const [A, B] = [randomMatrix(random, 8), randomMatrix(random, 8)];
    const isInside = (alpha, beta) => complex.abs(alpha) < Math.abs(beta);
    const found = deflatingSubspace(m.scale(A, 1e300), m.scale(B, 1e300), isInside);
    expectDeflating(A, B, found, deflatingSubspace(A, B, isInside).count);
  });
});

describe.each(Object.keys(HARD_MATRICES))('a matrix that is %s', (kind) => {
  const forMatrices = (check) =>
    fc.assert(fc.property(randoms, sizes(1, 12), (random, n) => check(HARD_MATRICES[kind](random, n), random)));

  test('is not decomposed a second time for nothing', () => {
    const calls = watch();
    forMatrices((A) => {
      const C = z.scale(A, complex.of(1, 0.75));
      const wide = m.block(A, 0, Math.ceil(A.rows / 2));
      calls.length = 0;
      for (const X of [A, C]) [eigen, eigenvalues, complexSchur, (X) => complexSvd(X)].forEach((run) => run(X));
      [symmetricEigen, symmetricEigenvalues, svd].forEach((run) => run(A));
      [wide, m.transpose(wide)].forEach((X) => svd(X, true));
      singularValues(A);
      expect(calls.length).toBe(A.rows === 1 ? 13 : 14);
    });
  });

  test('has a QZ form with any other, singular or not', () =>
    forMatrices((A, random) => {
      const kinds = Object.values(HARD_MATRICES);
      for (const B of [m.identity(A.rows), kinds[random.integer(kinds.length)](random, A.rows)]) {
        expect(generalizedEigen(A, B, true).alpha).toHaveLength(A.rows);
        expect(generalizedEigen(z.from(A), B).alpha).toHaveLength(A.rows);
        expectUnitary(deflatingSubspace(A, B, () => true).Z);
      }
    }));
});

describe('a back end that spoils its answer', () => {
  const random = createRandom(5);
  const n = 7;
  const [A, B, C] = [randomMatrix(random, n), randomMatrix(random, n), randomComplexMatrix(random, n)];
  const [tall, wide] = [randomMatrix(random, n + 3, n), randomComplexMatrix(random, n, n + 3)];
  const S = m.symmetricPart(A);
  const P = m.shift(transposeTimes(B, B), 1);
  const asComplex = (values) => Array.from(values, (value) => complex.of(value));
  const isLeft = ({ re }, beta) => re * beta < 0;
  const right = {
    eigenvalues: new Map([A, C].map((X) => [X, eigenvalues(X)])),
    fractions: new Map([A, C].map((X) => [X, quotients(generalizedEigen(X, B))])),
    singularValues: new Map([tall, wide].map((X) => [X, asComplex(singularValues(X))])),
    symmetric: asComplex(symmetricEigenvalues(S)),
    left: deflatingSubspace(A, B, isLeft).count,
  };
  const expectEigen = (X, { values, vectors }, Y = m.identity(n)) => {
    expectClose(z.multiply(X, vectors), z.scaleColumns(z.multiply(Y, vectors), values), 1e-11);
    expect(singularValues(vectors).at(-1)).toBeGreaterThan(1e-3);
  };
  const expectSymmetric = ({ values, vectors }, Y) => {
    expectEigen(S, { values: asComplex(values), vectors }, Y);
    expectClose(transposeTimes(vectors, multiply(Y, vectors)), m.identity(n));
  };
  const expectSchur = (X, { T, Z, values }) => {
    expectClose(z.multiply(Z, T, z.adjoint(Z)), X);
    expectSameSet(values, right.eigenvalues.get(X));
  };
  const expectPencil = (X, found) => expectEigen(X, { values: quotients(found), vectors: found.vectors }, B);

  /** The places of each driver's outputs among its arguments. */
  const VALUES = { gesdd: 5, gesvd: 6, geev: 5, syevd: 5, syev: 5, gees: 7, ggev: 7, gges: 10 };
  const VECTORS = {
    gesdd: 6,
    gesvd: 7,
    dgeev: 9,
    zgeev: 8,
    syevd: 3,
    syev: 3,
    dgees: 9,
    zgees: 8,
    dggev: 12,
    zggev: 11,
    gges: 15,
  };
  const output = (places, routine, values) => values[places[routine] ?? places[routine.slice(1)]];
  const SPOILS = {
    'no convergence': (routine, values) => (values.at(-1)[0] = 1),
    'a value off by a millionth': (routine, values) => (output(VALUES, routine, values)[0] *= 1 + 1e-6),
    'a value that is NaN': (routine, values) => (output(VALUES, routine, values)[2] = NaN),
  };
  const VECTOR_SPOILS = {
    'a vector off by a millionth': (routine, values) => (output(VECTORS, routine, values)[3] += 1e-6),
    'vectors of zeros': (routine, values) => output(VECTORS, routine, values).fill(0),
  };

  // The name, whether it has vectors, how many spoiled answers it survives, and the test of its answer.
  const CASES = [
    ['a real SVD', true, 4, () => expectSvd(tall, svd(tall))],
    ['a complex SVD', true, 4, () => expectSvd(wide, complexSvd(wide))],
    ['symmetric vectors', true, 4, () => expectSymmetric(symmetricEigen(S), m.identity(n))],
    ['a definite pair', true, 4, () => expectSymmetric(symmetricDefiniteEigen(S, P), P)],
    ['symmetric values', false, 4, () => expectSameSet(asComplex(symmetricEigenvalues(S)), right.symmetric)],
    ['a real Schur form', true, 3, () => expectSchur(A, realSchur(A))],
    ['a complex Schur form', true, 3, () => expectSchur(C, complexSchur(C))],
    ['a deflating subspace', true, 4, () => expectDeflating(A, B, deflatingSubspace(A, B, isLeft), right.left)],
    ...[
      ['real', A, tall],
      ['complex', C, wide],
    ].flatMap(([field, X, Y]) => [
      [
        `${field} singular values`,
        false,
        4,
        () => expectSameSet(asComplex(singularValues(Y)), right.singularValues.get(Y)),
      ],
      [`${field} eigenvalues`, false, 3, () => expectSameSet(eigenvalues(X), right.eigenvalues.get(X))],
      [`${field} eigenvectors`, true, 3, () => expectEigen(X, eigen(X))],
      [`a ${field} pencil`, false, 5, () => expectSameSet(quotients(generalizedEigen(X, B)), right.fractions.get(X))],
      [`a ${field} pencil's vectors`, true, 5, () => expectPencil(X, generalizedEigen(X, B, true))],
    ]),
  ];

  test.each(CASES)(
    'is caught on %s, where each retry is right and the last failure is refused',
    (_, hasVectors, most, check) => {
      for (const [name, spoil] of Object.entries({ ...SPOILS, ...(hasVectors && VECTOR_SPOILS) })) {
        for (let spoiled = 1; spoiled <= most; spoiled++) {
          const calls = watch((routine, values, count) => count <= spoiled && spoil(routine, values));
          check();
          expect(calls.length, name).toBeGreaterThan(spoiled);
          vi.restoreAllMocks();
        }
        watch(spoil);
        expect(check, name).toThrow(expect.objectContaining({ code: 'not-converged' }));
        vi.restoreAllMocks();
      }
    },
  );

  test('is caught on a matrix in awkward units, whose eigenvalues survive a random turn', () => {
    const d = vectorOf(n, (k) => 1000 ** k);
    const scaled = m.scaleSides(
      d,
      A,
      d.map((x) => 1 / x),
    );
    watch((routine, values, count) => count <= 2 && SPOILS['a value off by a millionth'](routine, values));
    expectSameSet(eigenvalues(scaled), right.eigenvalues.get(A), 1e-12);
  });

  test('a rejected swap in a QZ form is tried again before it is refused', () => {
    watch((routine, values, count) => count === 1 && SPOILS['no convergence'](routine, values), /dtgsen/);
    expectDeflating(A, B, deflatingSubspace(A, B, isLeft), right.left);
    vi.restoreAllMocks();
    watch(SPOILS['no convergence'], /dtgsen/);
    expect(() => deflatingSubspace(A, B, isLeft)).toThrow(/too close/);
  });
});
