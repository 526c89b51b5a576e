import { expect, test } from 'vitest';
import { study } from '../../../../support/numeric';
import { system } from '../../../../support/polynomials';

const model = system('xy', ['x^2 + y^2 - 4', 'x*y - 1']);
const box = [
  [-3, 3],
  [-3, 3],
];

test("the paper's scans propose the crossings of a circle and a hyperbola", async () => {
  const { fields, view } = await study('solve-polynomials', model, { method: 'multiresultant', box });
  expect(fields.foundByScan).toEqual([true, true, true, true]);
  expect(view.values).toContainEqual({ label: 'Found by the plotted scans', value: 4 });
});

test('a scan too coarse to dip gets no credit for the solutions', async () => {
  const { fields } = await study('solve-polynomials', model, { method: 'multiresultant', box, step: 6 });
  expect(fields.solutions).toHaveLength(4);
  expect(fields.foundByScan).toContain(false);
});
