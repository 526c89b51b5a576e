import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromRows } from '../../../../src-core/linalg/matrix';
import { conditionNumber } from '../../../../src-core/linalg/svd';
import { termTable } from '../../../../src-core/methods/relations/table/tabulate';
import { expectChecksPass, expectRelative, randoms, study } from '../../../support/numeric';
import { randomPoints, table } from '../../../support/relations';

const coefficient = (p, term) => p.coefficients[p.exponents.findIndex((e) => e.join() === term.join())] ?? 0;

test('Example 4.4.5', async () => {
  const tent = table([-2, -1, -0.01, 0, 0.01, 1, 2].map((x) => [x, 1 - Math.abs(x)]));
  const { fields } = await study('fit-relation', tent, {
    target: 'x2',
    tolerance: 0.1,
    maxResidual: 0.01,
    scale: 'none',
  });
  [0.993, 0, -1.158, 0, 0.165].forEach((c, k) => expect(coefficient(fields.fit, [k])).toBeCloseTo(c, 2));
});

test('a planted model is found beside a redundant input', () =>
  fc.assert(
    fc.asyncProperty(randoms, async (random) => {
      const rows = randomPoints(random, 80, 3).map(([x, y, e]) => [2 * y, x, y, 3 * x * y - 1 + 1e-6 * e]);
      const outcome = await study('fit-relation', table(rows), {
        target: 'x4',
        validationRows: 20,
        maxDegree: 3,
        scale: 'none',
      });
      const { fit, candidates, orderIdeal } = outcome.fields;
      expect(coefficient(fit.physical, [0, 1, 1])).toBeCloseTo(3, 4);
      const M = termTable(orderIdeal, fromRows(rows.slice(0, 60).map((row) => row.slice(0, 3))));
      expectRelative(candidates.at(-1).condition, conditionNumber(M), 1e-9);
      expectChecksPass(outcome);
    }),
    { numRuns: 5 },
  ));
