import fc from 'fast-check';
import { expect, test } from 'vitest';
import { block, fromBlocks, fromRows, identity, stack, zeros } from '../../../src-core/linalg/matrix';
import { multiply, timesTranspose, transposeTimes } from '../../../src-core/linalg/product';
import { qr } from '../../../src-core/linalg/qr';
import { randomMatrix } from '../../../src-core/linalg/random-matrix';
import { staircase } from '../../../src-core/numerics/staircase';
import { expectClose, randoms, sizes } from '../../support/numeric';

test('an orthogonal similarity uncovers the states that no input reaches', () => {
  fc.assert(
    fc.property(randoms, sizes(0, 7), sizes(0, 4), sizes(0, 5), (random, reached, hidden, m) => {
      const n = reached + hidden;
      const { Q } = qr(randomMatrix(random, n), true);
      const split = fromBlocks([
        [randomMatrix(random, reached), randomMatrix(random, reached, hidden)],
        [zeros(hidden, reached), randomMatrix(random, hidden)],
      ]);
      const A = timesTranspose(multiply(Q, split), Q);
      const B = multiply(Q, stack(randomMatrix(random, reached, m), zeros(hidden, m)));
      const form = staircase(A, B, 1e-8);
      expect(form.order).toBe(m === 0 ? 0 : reached);
      expect(form.blockSizes.slice(0, -1).every((size) => size === m)).toBe(true);
      expectClose(transposeTimes(form.Q, form.Q), identity(n));
      expectClose(multiply(form.Q, form.A), multiply(A, form.Q), 1e-8);
      expectClose(multiply(form.Q, form.B), B);
      expectClose(block(form.A, form.order, n, 0, form.order), zeros(n - form.order, form.order), 0);
    }),
  );
});

test('the blocks follow the controllability indices, whatever the rank of B', () => {
  const A = fromRows([
    [0, 1, 0, 0],
    [0, 0, 1, 0],
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ]);
  const B = fromRows([
    [0, 0, 0],
    [0, 0, 0],
    [1, 0, 1],
    [0, 1, 1],
  ]);
  expect(staircase(A, B, 1e-12).blockSizes).toEqual([2, 1, 1]);
});

test('the singular values on both sides of the threshold are reported', () => {
  const A = fromRows([
    [0, 0],
    [1e-9, 1],
  ]);
  const form = staircase(A, fromRows([[2], [0]]), 1e-6);
  expect(form).toMatchObject({ order: 1, leastKept: 2, largestDropped: 1e-9 });
});
