import fc from 'fast-check';
import { describe, test } from 'vitest';
import * as complex from '../../../src-core/linalg/complex';
import * as cm from '../../../src-core/linalg/complex-matrix';
import { currentBackend } from '../../../src-core/linalg/lapack/choose';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { expectClose, randomComplexMatrix, randoms, sizes } from '../../support/numeric';

const oneOf = (letters) => fc.constantFrom(...letters);
const op = (flag, A) => (flag === 'N' ? A : flag === 'T' ? cm.transpose(A) : cm.adjoint(A));
const zero = complex.of(0);
const masked = (A, keep, other = () => zero) =>
  cm.matrixOf(A.rows, A.cols, (i, j) => (keep(i, j) ? cm.entry(A, i, j) : other(i, j)));
const inTriangle = (uplo) => (i, j) => (uplo === 'U' ? i <= j : i >= j);
/** A vector as a row, which `blas` stores with a stride, or as a column. */
const laid = (x, strided) => (strided ? [cm.transpose(x), 3] : [x, 1]);

/** Calls a routine and gives its last matrix. Each matrix is stored with two more rows, which hold NaN. */
function blas(routine, ...values) {
  const width = routine[0] === 'z' ? 2 : 1;
  const place = (A, i, j) => width * (i + j * (A.rows + 2));
  const raw = values.map((value) => {
    if (typeof value !== 'object') return typeof value === 'number' ? Int32Array.of(value) : value;
    if (!('rows' in value)) return Float64Array.of(value.re, value.im);
    const stored = new Float64Array(place(value, 0, value.cols)).fill(NaN);
    value.re.forEach((re, k) =>
      stored.set([re, value.im[k]].slice(0, width), place(value, k % value.rows, Math.floor(k / value.rows))),
    );
    return stored;
  });
  currentBackend().call(routine, raw);
  return values
    .flatMap((A, k) =>
      A.rows
        ? [
            cm.matrixOf(A.rows, A.cols, (i, j) =>
              complex.of(...raw[k].subarray(place(A, i, j), place(A, i, j) + width)),
            ),
          ]
        : [],
    )
    .at(-1);
}

describe.each(['d', 'z'])('the %s routines of the BLAS meet their definitions', (type) => {
  const draw = (random, rows, cols) =>
    type === 'z' ? randomComplexMatrix(random, rows, cols) : cm.from(randomMatrix(random, rows, cols));
  const scalar = (random) => cm.entry(draw(random, 1, 1), 0, 0);
  const ld = (A) => A.rows + 2;
  const size = sizes(1, 110);
  const check = (...parts) => fc.assert(fc.property(randoms, ...parts));

  test('gemm', () =>
    check(size, size, size, oneOf('NTC'), oneOf('NTC'), (random, m, n, k, left, right) => {
      const [A, B, C, alpha, beta] = [
        draw(random, m, k),
        draw(random, k, n),
        draw(random, m, n),
        scalar(random),
        scalar(random),
      ];
      const [a, b] = [op(left, A), op(right, B)];
      const got = blas(`${type}gemm`, left, right, m, n, k, alpha, a, ld(a), b, ld(b), beta, C, ld(C));
      expectClose(got, cm.add(cm.scale(cm.multiply(A, B), alpha), cm.scale(C, beta)));
    }));

  test('gemv and ger', () =>
    check(size, size, oneOf('NTC'), fc.boolean(), fc.boolean(), (random, m, n, flag, stridedX, stridedY) => {
      const [A, x, y, alpha, beta] = [
        draw(random, m, n),
        draw(random, n, 1),
        draw(random, m, 1),
        scalar(random),
        scalar(random),
      ];
      const a = op(flag, A);
      const got = blas(
        `${type}gemv`,
        flag,
        a.rows,
        a.cols,
        alpha,
        a,
        ld(a),
        ...laid(x, stridedX),
        beta,
        ...laid(y, stridedY),
      );
      expectClose(got, laid(cm.add(cm.scale(cm.multiply(A, x), alpha), cm.scale(y, beta)), stridedY)[0]);
      const updated = blas(
        type === 'z' ? 'zgerc' : 'dger',
        m,
        n,
        alpha,
        ...laid(y, stridedY),
        ...laid(x, stridedX),
        A,
        ld(A),
      );
      expectClose(updated, cm.add(A, cm.scale(cm.multiply(y, cm.adjoint(x)), alpha)));
    }));

  test.each(['LU', 'LL', 'RU', 'RL'])('trmm and trsm, %s', ([side, uplo]) =>
    check(sizes(1, 50), sizes(1, 50), oneOf('NTC'), oneOf('NU'), (random, m, n, flag, diag) => {
      const order = side === 'L' ? m : n;
      const [A, B] = [
        cm.shift(cm.scale(draw(random, order, order), complex.of(0.1)), complex.of(2)),
        draw(random, m, n),
      ];
      const T = op(
        flag,
        masked(
          masked(A, inTriangle(uplo)),
          (i, j) => i !== j || diag === 'N',
          () => complex.of(1),
        ),
      );
      const product = side === 'L' ? cm.multiply(T, B) : cm.multiply(B, T);
      const run = (routine, X) => blas(type + routine, side, uplo, flag, diag, m, n, complex.of(1), A, ld(A), X, ld(X));
      expectClose(run('trmm', B), product);
      expectClose(run('trsm', product), B);
    }),
  );

  test.runIf(type === 'd')('symv and syr2k', () =>
    check(size, sizes(1, 20), oneOf('UL'), oneOf('NT'), (random, n, k, uplo, flag) => {
      const [A, B, C, x, alpha] = [
        draw(random, n, k),
        draw(random, n, k),
        draw(random, n, n),
        draw(random, n, 1),
        scalar(random),
      ];
      const S = masked(C, inTriangle(uplo), (i, j) => cm.entry(C, j, i));
      expectClose(blas('dsymv', uplo, n, alpha, C, ld(C), x, 1, zero, x, 1), cm.scale(cm.multiply(S, x), alpha));
      const [a, b, half] = [op(flag, A), op(flag, B), cm.scale(cm.multiply(A, cm.transpose(B)), alpha)];
      const got = blas('dsyr2k', uplo, flag, n, k, alpha, a, ld(a), b, ld(b), complex.of(1), C, ld(C));
      expectClose(got, cm.add(C, masked(cm.add(half, cm.transpose(half)), inTriangle(uplo))));
    }),
  );
});
