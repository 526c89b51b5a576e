import { expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';
import { expectChecksPass, expectRelative, study } from '../../../support/numeric';
import { ELLIPSOIDS } from '../../../support/structured';

const corners = [0, 1, 2, 3].map((k) => [0, 1, 2].map((axis) => Number(axis < k)));
const tetrahedron = { kind: 'solid', tetrahedra: [corners] };
const cube = (side) => ({ kind: 'solid', box: [0, 1, 2].map(() => [0, side]) });
const integral = (model, options) => runStudy({ analysis: 'integrate-volume', model, options });

test("Georg and Widmann's Table 1: the smooth column to its printed digits, and the singular integral", async () => {
  const smooth = await study('integrate-volume', tetrahedron, { integrand: 'exp(x+y+z)', localTolerance: 1e-5 });
  expect(smooth.json.integral).toBeCloseTo(0.8455356853786, 12);
  const singular = await study('integrate-volume', tetrahedron, { integrand: '1/(x+y+z)', tolerance: 1e-9 });
  expectRelative(singular.json.integral, 0.75 * Math.log(3) - Math.log(2), 1e-9);
});

test("Georg and Widmann's Table 2: three ellipsoids, within the tolerance", async () => {
  const { json } = await study('integrate-volume', ELLIPSOIDS.model, { ...ELLIPSOIDS.options, tolerance: 2e-3 });
  expectRelative(json.integral, ELLIPSOIDS.potential, 2e-3);
});

test('a narrow peak that was integrated well passes the check', async () => {
  const outcome = await integral(cube(1), {
    integrand: 'exp(-900*((x - 0.5)^2 + (y - 0.45)^2 + (z - 0.5)^2))',
    tolerance: 0.01,
  });
  expectRelative(outcome.fields.integral, (Math.sqrt(Math.PI) / 30) ** 3, 0.01);
  expectChecksPass(outcome);
});

test('local errors that add up to more than the tolerance draw a warning', async () => {
  const { warnings } = await integral(cube(1), { integrand: 'abs(x - 0.3)', localTolerance: 1e-3 });
  expect(warnings.join()).toMatch(/Lower the local tolerance/);
});
