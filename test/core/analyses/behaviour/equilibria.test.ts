import { expect, test } from 'vitest';
import { toRows } from '../../../../src-core/linalg/matrix';
import { expectChecksPass, study } from '../../../support/numeric';
import { pointError, system } from '../../../support/polynomials';

const verdicts = async (model) =>
  (await study('equilibria', model)).fields.equilibria.map(({ stability }) => stability);
const lorenz = (r) => system('xyz', ['10*(y - x)', 'x*(r - z) - y', 'x*y - 8/3*z'], { r });

test("Lorenz's model, through its pitchfork and its Hopf bifurcation at r = 470/19", async () => {
  expect(await verdicts(lorenz(0.5))).toEqual(['stable']);
  expect(await verdicts(lorenz(1))).toEqual(['inconclusive']);
  expect(await verdicts(lorenz(24.7))).toEqual(['stable', 'unstable', 'stable']);
  const { fields } = await study('equilibria', lorenz(28));
  const a = Math.sqrt(72);
  expect(
    pointError(
      fields.equilibria.map(({ state }) => state),
      [
        [0, 0, 0],
        [a, a, 27],
        [-a, -a, 27],
      ],
    ),
  ).toBeLessThan(1e-14);
  expect(fields.equilibria.map(({ stability }) => stability)).toEqual(Array(3).fill('unstable'));
});

test('an undamped double well, with its linearisations', async () => {
  const { fields, derivedModels } = await study('equilibria', system('xv', ['v', 'x - x^3']));
  expect(fields.equilibria.map(({ stability }) => stability)).toEqual(['inconclusive', 'unstable', 'inconclusive']);
  expect(toRows(derivedModels[1].model.A)).toEqual([
    [0, 1],
    [1, 0],
  ]);
});

test('one variable, and none at rest', async () => {
  expect(await verdicts(system('x', ['x*(1 - x)']))).toEqual(['unstable', 'stable']);
  expect(await verdicts(system('xy', ['1', 'x*y']))).toEqual([]);
});

test('rates must be real, and one for each variable', async () => {
  await expect(verdicts(system('x', ['x', 'x^2']))).rejects.toThrow(/Each variable needs one equation/);
  await expect(verdicts(system('x', ['i*x']))).rejects.toThrow(/must be real/);
});

test('stability does not depend on the unit of time', async () => {
  for (const rate of [1e-15, 1, 1e15]) {
    const outcome = await study('equilibria', system('x', ['r*x*(1 - x)'], { r: rate }));
    expect(outcome.fields.equilibria.map(({ stability }) => stability)).toEqual(['unstable', 'stable']);
    expectChecksPass(outcome);
  }
});
