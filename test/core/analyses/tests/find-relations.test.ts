import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import { fromRows } from '../../../../src-core/linalg/matrix';
import { singularValues } from '../../../../src-core/linalg/svd';
import { termTable } from '../../../../src-core/methods/relations/table/tabulate';
import { compareTerms } from '../../../../src-core/numerics/multivariate/order-ideal';
import { expectChecksPass, randomComplexMatrix, randoms, study } from '../../../support/numeric';
import { randomPoints, table } from '../../../support/relations';

const FIVE = table([
  [0, 0],
  [0, 1],
  [1, 0],
  [1, 1],
  [0.5, 0.5],
]);
const find = (model, options) => study('find-relations', model, options);
const coefficient = (p, term) => p.coefficients[p.exponents.findIndex((e) => e.join() === term.join())] ?? 0;

/** The first term is the border term, and the coefficients are those of the monic relation. */
function expectLaw({ fields }, terms, coefficients, within) {
  const { physical } = fields.relations.find(({ borderTerm }) => borderTerm.join() === terms[0].join());
  terms.forEach((term, k) =>
    expect(Math.abs(coefficient(physical, term) / coefficient(physical, terms[0]) - coefficients[k])).toBeLessThan(
      within,
    ),
  );
}

describe("Limbeck's examples", () => {
  test('3.4.3 and 3.4.11: exact bases', async () => {
    const exact = await find(FIVE, { tolerance: 0, scale: 'none' });
    expectLaw(
      exact,
      [
        [2, 1],
        [1, 1],
        [0, 2],
        [0, 1],
      ],
      [1, -1, -0.5, 0.5],
      1e-13,
    );
    const chosen = await find(FIVE, {
      orderIdeal: [
        [0, 0],
        [0, 1],
        [1, 0],
        [1, 1],
        [2, 0],
      ],
    });
    expectLaw(
      chosen,
      [
        [0, 2],
        [2, 0],
        [1, 0],
        [0, 1],
      ],
      [1, -1, 1, -1],
      1e-13,
    );
    expect(chosen.fields.defect).toBeLessThan(1e-13);
  });

  test('5.2.8: ABM', async () => {
    const outcome = await find(FIVE, { tolerance: 0.2, scale: 'none' });
    expectLaw(
      outcome,
      [
        [0, 2],
        [0, 1],
        [0, 0],
      ],
      [1, -1.026, 0.063],
      2e-3,
    );
    expectChecksPass(outcome);
  });

  test('4.5.4: BB ABM', async () => {
    const outcome = await find(FIVE, { method: 'bb-abm', tolerance: 0.25, scale: 'none' });
    expectLaw(
      outcome,
      [
        [2, 0],
        [1, 0],
        [0, 0],
      ],
      [1, -1, 0.05],
      1e-13,
    );
  });

  test('4.6.6: a subideal', async () => {
    const outcome = await find(FIVE, { tolerance: 0.2, generators: ['x1'] });
    expect(outcome.fields.orderIdeal).toEqual([
      [0, 0],
      [0, 1],
    ]);
    expect(coefficient(outcome.fields.relations[0], [2, 0])).toBeCloseTo(0.717, 2);
  });

  test('4.7.33: NBM', async () => {
    const outcome = await find(
      table([
        [1, 6],
        [2, 3],
        [2.449, 2.449],
        [3, 2],
        [6, 1],
      ]),
      { noise: [0.018, 0.018] },
    );
    expectLaw(
      outcome,
      [
        [1, 1],
        [0, 0],
      ],
      [1, -5.995],
      0.01,
    );
    expectLaw(
      outcome,
      [
        [2, 0],
        [0, 2],
        [1, 0],
      ],
      [1, 0.991, -11.94],
      0.01,
    );
  });

  test("AVI's repairs leave a residual above the tolerance, and say so", async () => {
    const { fields, checks } = await find(FIVE, { method: 'avi', tolerance: 0.2, scale: 'none' });
    expect(fields.orderIdeal).toHaveLength(3);
    expect(checks[0].verdict).toBe('warn');
  });
});

test('each residual of ABM is the smallest singular value of the terms so far, real or complex', () =>
  fc.assert(
    fc.asyncProperty(randoms, fc.boolean(), async (random, isComplex) => {
      const points = isComplex ? randomComplexMatrix(random, 12, 2) : fromRows(randomPoints(random, 25, 2));
      const { fields } = await find({ ...FIVE, points }, { tolerance: 0.4, scale: 'none' });
      for (const { borderTerm, residual } of fields.relations) {
        const terms = [...fields.orderIdeal.filter((term) => compareTerms(term, borderTerm) < 0), borderTerm];
        const values = singularValues(termTable(terms, points));
        expect(Math.abs(residual - (values[terms.length - 1] ?? 0))).toBeLessThan(1e-11 * values[0]);
      }
    }),
    { numRuns: 10 },
  ));

test.each([
  { tolerance: 0.05 },
  { method: 'bb-abm', tolerance: 0.1 },
  { method: 'avi', tolerance: 0.05 },
  { noise: [1e-3, 1e-3] },
])('a circle is found in a table of several pieces with %o', async (options) => {
  const random = createRandom();
  const points = randomPoints(random, 2500, 3).map(([t, a, b]) => [
    3 + Math.cos(4 * t) + 5e-4 * a,
    Math.sin(4 * t) + 5e-4 * b,
  ]);
  const outcome = await find(table(points.with(7, [NaN, 1])), { ...options, maxDegree: 2 });
  expectLaw(
    outcome,
    [
      [2, 0],
      [0, 2],
      [1, 0],
      [0, 0],
    ],
    [1, 1, -6, 8],
    2e-3,
  );
  expect(outcome.fields.droppedRows).toEqual([7]);
  expect(outcome.view.figures[0].id).toBe('law-1');
});

test('formulas can be read back whatever the columns are called', async () => {
  const { fields } = await find({ ...FIVE, variables: ['Shaft speed', '2nd <b>'] }, { tolerance: 0 });
  const relations = fields.relations.map(({ text }) => text);
  const model = {
    kind: 'border-basis',
    variables: ['Shaft speed', '2nd <b>'],
    orderIdeal: fields.orderIdeal,
    relations,
  };
  expect((await study('recover-points', model)).fields.distance).toBeLessThan(1e-12);
});
