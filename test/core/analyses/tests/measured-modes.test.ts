import { expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';

test('modes are sorted with their shapes, a pair counts once, and like shapes are found', async () => {
  const model = {
    kind: 'modal-data',
    eigenvalues: { re: [-3, -0.6, -3], im: [4, 0.8, -4] },
    shapes: [
      [1, 1, 1],
      [0, 0.5, 0],
    ],
  };
  const outcome = await runStudy({ analysis: 'measured-modes', model });
  expect(Array.from(outcome.fields.naturalFrequencies)).toEqual([1, 5]);
  expect(outcome.checks[0]).toMatchObject({ value: expect.closeTo(0.8, 12), verdict: 'warn' });
  expect(Array.from(outcome.present().figures[0].modes[0].shapes[0].re)).toEqual([1, 0.5]);
  await expect(runStudy({ analysis: 'measured-modes', model: { ...model, shapes: [[1, 0, 1]] } })).rejects.toThrow(
    /Column 2 of shapes is zero/,
  );
});
