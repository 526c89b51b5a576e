import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../../../src-core/analyses/study';
import * as complex from '../../../../../src-core/linalg/complex';
import * as m from '../../../../../src-core/linalg/matrix';
import { butterworthPoles, fastLoop, sampledButterworth } from '../../../../support/fractions';
import { expectChecksPass, expectClose, expectSameSet, study } from '../../../../support/numeric';

const run = (analysis, model, options) => runStudy({ analysis, model, options });
const ss = (matrices) => ({ kind: 'state-space', ...matrices });
/** The weights with which the two analyses have the same poles on a transfer function. */
const BOTH = [
  ['lqr', { outputWeight: 1 }],
  ['kalman', { Q: 1 }],
];

describe.each(BOTH)('%s', (analysis, weight) => {
  test.each([1e-4, 1e4, 1e7])('an integrator and lags at %d rad/s get the design for 1 rad/s', async (w) => {
    const slow = await run(analysis, fastLoop(1), { ...weight, R: 1 });
    const fast = await run(analysis, fastLoop(w), { ...weight, R: 1 });
    expectSameSet(
      fast.fields.poles.map((pole) => complex.scale(pole, 1 / w)),
      slow.fields.poles,
    );
    expectChecksPass(fast);
  });

  test('a quickly sampled Butterworth filter stays one, with its corner raised by (1 + 1/R)^(1/2n)', async () => {
    const outcome = await study(analysis, sampledButterworth(5, 0.02), { ...weight, R: 1 / 1023 });
    expectSameSet(outcome.fields.poles, butterworthPoles(5, 0.04), 2e-5);
    expectChecksPass(outcome);
  });
});

test('Q and K of a sampled transfer function refer to its companion form', async () => {
  const options = { Q: [1, 2, 3], R: 1, N: [0.1, 0, 0.2] };
  const A = [
    [1.5, -0.9, 0.2],
    [1, 0, 0],
    [0, 1, 0],
  ];
  const fraction = { kind: 'transfer-function', num: [1, 2], den: [1, -1.5, 0.9, -0.2], dt: 1 };
  const companion = ss({ A, B: [1, 0, 0], C: [[0, 1, 2]], dt: 1 });
  for (const [analysis, given, names] of [
    ['lqr', options, ['K', 'P']],
    ['kalman', { Q: 1, R: 1, G: [[1], [2], [3]], N: 0.2 }, ['L', 'P', 'updateGain']],
  ]) {
    const [got, wanted] = [await run(analysis, fraction, given), await run(analysis, companion, given)];
    for (const name of names) expectClose(got.fields[name], wanted.fields[name]);
  }
});

test.each([1e-5, 1, 1e6])('hidden modes are refused by their true cause at %d rad/s', async (w) => {
  const twins = ss({ A: m.scale(m.identity(2), w), B: [1, 2] });
  await expect(run('lqr', twins, { Q: 1, R: 1 })).rejects.toThrow(/not stabilizable/);
  const K = m.scale(
    m.fromRows([
      [1, -1],
      [-1, 1],
    ]),
    w * w,
  );
  const free = { kind: 'second-order', M: m.diagonalMatrix([3, 7]), K, B: [1, 0], Cv: [[0, 1]] };
  await expect(run('lqr', free, { outputWeight: 1, R: 1 })).rejects.toThrow(/does not see.*boundary/);
  await expect(run('kalman', free, { Q: 1, R: 1 })).rejects.toThrow(/not detectable/);
});
