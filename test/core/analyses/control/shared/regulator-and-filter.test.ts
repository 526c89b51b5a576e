import { expect, test } from 'vitest';
import * as m from '../../../../../src-core/linalg/matrix';
import { multiply, transposeTimes } from '../../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { solveLyapunov } from '../../../../../src-core/numerics/equations/sylvester';
import { forModels } from '../../../../support/dynamics';
import { expectClose, study } from '../../../../support/numeric';
import { ss } from '../../../../support/systems';

test('the double integrator has the gain [1, √3]', async () => {
  const model = ss({
    A: [
      [0, 1],
      [0, 0],
    ],
    B: [0, 1],
    C: [[1, 0]],
  });
  expectClose((await study('lqr', model, { Q: 1, R: 1 })).fields.K, m.fromRows([[1, Math.sqrt(3)]]));
  expectClose((await study('kalman', model, { Q: 1, R: 1 })).fields.L, m.fromRows([[Math.SQRT2], [1]]));
});

test('P is the cost of the gain, and the filter is the dual', () =>
  forModels(async (stable, random) => {
    const model = { ...stable, A: randomMatrix(random, stable.A.rows) };
    const outcome = await study('lqr', model, { Q: 1, R: 2 });
    const { K, P } = outcome.fields;
    const cost = solveLyapunov(
      m.subtract(model.A, multiply(model.B, K)),
      m.shift(m.scale(transposeTimes(K, K), 2), 1),
      Boolean(model.dt),
    );
    expectClose(P, cost, 1e-6);
    const dual = ss({ A: m.transpose(model.A), C: m.transpose(model.B), dt: model.dt });
    expectClose((await study('kalman', dual, { G: m.identity(K.cols), Q: 1, R: 2 })).fields.L, m.transpose(K), 1e-6);
  }));

test.each([
  [
    'lqr',
    {
      A: [
        [1, 0],
        [0, -1],
      ],
      B: [0, 1],
    },
    { Q: 1, R: 1 },
    /not stabilizable.*pole at 1/,
  ],
  [
    'lqr',
    {
      A: [
        [0, 1],
        [-1, 0],
      ],
      B: [0, 1],
    },
    { R: 1 },
    /boundary/,
  ],
  ['lqr', { A: [[-1]], B: [1] }, { Q: 1, R: 0 }, /positive definite/],
  ['lqr', { A: [[-1]], B: [1] }, { Q: 1, R: 1, N: 2 }, /semidefinite/],
  [
    'kalman',
    {
      A: [
        [1, 0],
        [0, -1],
      ],
      B: [1, 1],
      C: [[0, 1]],
    },
    { Q: 1, R: 1 },
    /not detectable/,
  ],
])('%s %#: refuses', (analysis, system, options, message) =>
  expect(study(analysis, ss(system), options)).rejects.toThrow(message),
);
