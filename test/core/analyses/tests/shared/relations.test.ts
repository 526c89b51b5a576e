import { expect, test } from 'vitest';
import { Refusal } from '../../../../../src-core/base/errors';
import { createRandom } from '../../../../../src-core/base/random';
import { study } from '../../../../support/numeric';
import { randomPoints, table } from '../../../../support/relations';

/** Refusals and awkward tables, for both analyses of relations. */
const FIVE = table([
  [0, 0],
  [0, 1],
  [1, 0],
  [1, 1],
  [0.5, 0.5],
]);

test.each([
  ['find-relations', {}, /tolerance/],
  ['find-relations', { tolerance: 3 }, /root of the number of rows/],
  ['find-relations', { noise: [1] }, /each of the 2 columns/],
  [
    'find-relations',
    {
      orderIdeal: [
        [0, 0],
        [1, 1],
      ],
    },
    /divisor/,
  ],
  [
    'find-relations',
    {
      orderIdeal: [
        [0, 0],
        [0, 1],
        [0, 2],
        [0, 3],
        [0, 4],
      ],
    },
    /dependent/,
  ],
  ['fit-relation', { target: 'y' }, /no column/],
  ['fit-relation', { target: 'x1', maxResidual: 0.1 }, /best residual reached is 1/],
  ['fit-relation', { target: 'x1', validationRows: 5 }, /no row to fit/],
])('%s refuses %o', (analysis, options, message) => expect(study(analysis, FIVE, options)).rejects.toThrow(message));

const some = randomPoints(createRandom(), 12, 2);
test.each(
  Object.entries({
    'one row': [[1, 2]],
    zeros: some.map(() => [0, 0]),
    'a constant column': some.map(([x]) => [x, 7]),
    'a repeated column': some.map(([x]) => [x, x]),
    'no noise': some.map(([x]) => [x, x * x]),
    'columns scaled by 1e±12': some.map(([x, y]) => [1e12 * x, 1e-12 * y]),
    'a large offset': some.map(([x, y]) => [1e12 + x, y]),
    'extreme values': some.map(([x, y]) => [1e200 * x, 1e-200 * y]),
  }),
)('a table with %s gets a finite answer or a refusal', async (_, points) => {
  const studies = [
    ...['abm', 'bb-abm', 'avi', 'bm'].flatMap((method) =>
      [0, 0.01].map((tolerance) => ['find-relations', { method, tolerance }]),
    ),
    ['find-relations', { noise: [0.01, 0] }],
    ['find-relations', { tolerance: 0.01, prune: 0.1, strict: false }],
    ['fit-relation', { target: 'x2', validationRows: 3 }],
    ['fit-relation', { target: 'x1', method: 'projection' }],
  ];
  for (const [analysis, options] of studies) {
    for (const scale of ['range', 'none']) {
      const outcome = await study(analysis, table(points), { ...options, scale }).catch((error) => error);
      if (outcome instanceof Refusal) continue;
      if (outcome instanceof Error) throw outcome;
      expect(JSON.stringify(outcome.json), JSON.stringify(options)).not.toMatch(/NaN|Infinity/);
    }
  }
});
