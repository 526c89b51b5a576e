import { expect, test } from 'vitest';
import { digestOf } from '../../../../src-core/analyses/digest';
import { runStudy } from '../../../../src-core/analyses/study';
import { matrixOf } from '../../../../src-core/linalg/matrix';
import { linspace, sum } from '../../../../src-core/linalg/vector';
import { expectChecksPass, expectRelative, study } from '../../../support/numeric';

const pair = { kind: 'parametric-second-order', parameters: { k: 1, m: 1 }, M: 'm, 0; 0, 1', K: 'k, 0; 0, 4' };
const modes = { analysis: 'modes' };

test('modes are followed by shape through a crossing', async () => {
  const values = linspace(1, 9, 9);
  const outcome = await study('sweep', pair, { study: modes, grid: [{ parameter: 'k', values }] });
  outcome.fields.modes.frequencies.forEach(([first, second], k) => {
    expectRelative(first, Math.sqrt(values[k]), 1e-12);
    expectRelative(second, 2, 1e-12);
  });
  expect(outcome.view.figures[0].id).toBe('campbell');
  expectChecksPass(outcome);
});

test('a grid runs every combination, and a failed point is marked', async () => {
  const grid = [
    { parameter: 'k', values: [1, 16] },
    { parameter: 'm', values: [1, 4] },
  ];
  const model = { ...pair, K: 'k, 0; 0, 4 / (k * m - 4)^2' };
  const { fields, warnings } = await study('sweep', model, { study: modes, grid, figure: 'naturalFrequencies.1' });
  expect(fields.points).toEqual([
    [1, 1],
    [16, 1],
    [1, 4],
    [16, 4],
  ]);
  expect(fields.status).toEqual(['done', 'done', 'failed', 'done']);
  expect(fields.quantities[0].values).toEqual([
    expect.closeTo(1, 12),
    expect.closeTo(4, 12),
    null,
    expect.closeTo(2, 12),
  ]);
  expect(warnings.join()).toMatch(/1 point failed. Point 3: .*Infinity/);
});

test('a random sample has its law, and repeats with its seed', async () => {
  const options = { study: modes, sample: [{ parameter: 'k', spread: 0.1 }], count: 300, figure: 'lowest frequency' };
  const run = async (seed) => (await runStudy({ analysis: 'sweep', model: pair, options, seed })).fields;
  const { points, quantities } = await run(5);
  expectRelative(Math.sqrt(sum(points.map(([k]) => (k - 1) ** 2)) / 300), 0.1, 0.15);
  points.forEach(([k], point) => expectRelative(quantities[0].values[point], Math.sqrt(k), 1e-12));
  expect((await run(5)).points).toEqual(points);
  expect((await run(6)).points).not.toEqual(points);
});

test.each([
  [{ study: modes }, /needs a parameter/],
  [{ study: modes, grid: [{ parameter: 'c', values: [1] }] }, /no parameter "c"/],
  [{ study: { analysis: 'sweep' }, grid: [{ parameter: 'k', values: [1] }] }, /cannot be "sweep"/],
  [{ study: { ...modes, options: { cont: 1 } }, grid: [{ parameter: 'k', values: [1] }] }, /Every point.*"count"/],
  [
    { study: modes, grid: [{ parameter: 'k', values: [1] }], figure: 'Lowest frequenzy' },
    /Did you mean "Lowest frequency"/,
  ],
  [{ study: modes, grid: ['k', 'm'].map((parameter) => ({ parameter, values: linspace(1, 2, 1000) })) }, /too large/],
])('%#: refuses', (options, message) => expect(study('sweep', pair, options)).rejects.toThrow(message));

test.each([2, 3, 5, 6])('a large model with %i directions a node is sampled in every direction', (directions) => {
  for (const nodes of [100, 150, 200, 600, 1000]) {
    const shapes = matrixOf(nodes * directions, directions, (i, j) => Number(i % directions === j));
    const fields = {
      naturalFrequencies: linspace(1, 2, directions),
      dampingRatios: linspace(0, 0, directions),
      shapes,
    };
    const digest = digestOf({ fields, modes: fields, checks: [], warnings: [] }, 'naturalFrequencies.0');
    expect(digest.modes).toHaveLength(directions);
    for (const { re } of digest.modes) expect(sum(re)).toBeGreaterThan(100 / directions);
  }
});

test('a sweep passes no check if a point had none of its own', async () => {
  const study = { analysis: 'sweep', model: pair, options: { study: modes, grid: [{ parameter: 'k', values: [1] }] } };
  const digest = digestOf({ fields: { gain: 2 }, checks: [], warnings: [] }, 'gain');
  expect((await runStudy(study, undefined, async () => [digest])).checks).toEqual([]);
  expectChecksPass(await runStudy(study, undefined, async () => [{ quantities: digest.quantities }]));
});
