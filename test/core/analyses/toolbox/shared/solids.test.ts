import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../../../src-core/analyses/study';
import { expectChecksPass, expectRelative } from '../../../../support/numeric';

const cube = (side) => ({ kind: 'solid', box: [0, 1, 2].map(() => [0, side]) });
const integral = (model, options) => runStudy({ analysis: 'integrate-volume', model, options });
const massOf = (model, options) => runStudy({ analysis: 'mass-properties', model, options });
const verdicts = ({ checks }) => checks.map(({ verdict }) => verdict);

describe('what the first nodes do not show', () => {
  test.each([
    ['cos(8*pi*x)^2', 1, 1 / 2],
    ['sin(8*pi*x)^2 * sin(8*pi*z)^2', 1, 1 / 4],
    ['exp(y/300) + cos(8*pi*x/300)^2 / 4', 300, 300 ** 3 * (Math.E - 0.875)],
  ])('%s is found by refining further', async (integrand, side, exact) => {
    const outcome = await integral(cube(side), { integrand, tolerance: 0.01 });
    expectRelative(outcome.fields.integral, exact, 0.01);
    expectChecksPass(outcome);
  });

  test('a density that is zero at all of them has its mass', async () => {
    const outcome = await massOf(cube(1), { density: 'sin(8*pi*x)^2', tolerance: 0.01 });
    expectRelative(outcome.fields.mass, 0.5, 0.01);
    expectChecksPass(outcome);
  });

  test('an oscillation that is too fine for that fails the check', async () =>
    expect(verdicts(await integral(cube(1), { integrand: 'cos(1024*pi*x)^2' }))).toEqual(['warn']));

  test('a plate between the nodes fails the check', async () => {
    const shape = 'min((x - 0.3)^2 + (y - 0.3)^2 + (z - 0.3)^2 - 0.04, abs(z - 0.78) - 0.01)';
    expect(verdicts(await integral({ ...cube(1), shape }, { cells: 4, tolerance: 0.01 }))).toEqual(['warn']);
  });

  test("an integrand that the paper's local rule cuts off fails the check", async () =>
    expect(verdicts(await integral(cube(1), { integrand: 7850, localTolerance: 1e-5 }))).toEqual(['warn']));
});
