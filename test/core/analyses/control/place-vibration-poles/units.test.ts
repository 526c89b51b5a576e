import { expect, test } from 'vitest';
import { fromRows, scale } from '../../../../../src-core/linalg/matrix';
import { expectChecksPass, expectRelative, study } from '../../../../support/numeric';

const grounded = [
  [2, -1],
  [-1, 3],
];
const free = [
  [1, -1],
  [-1, 1],
];

/** Two masses whose every pole is `rate` times as fast. */
function place(K, rate, options) {
  const model = {
    kind: 'second-order',
    M: scale(
      fromRows([
        [1, 0],
        [0, 2],
      ]),
      rate ** -2,
    ),
    K,
    B: [1, 0.3],
  };
  const pair = (re, im) => ({ re: [re * rate, re * rate], im: [im * rate, -im * rate] });
  const move = K === free ? pair(0, Math.sqrt(1.5)) : undefined;
  return study('place-vibration-poles', model, { ...options, poles: pair(-0.4, 1.3), move });
}

test.each(['modal', 'levenberg-marquardt'])('%s reaches the poles in any unit of time', async (method) => {
  for (const rate of [1e-9, 1e-4, 1e4, 1e7]) {
    const outcome = await place(grounded, rate, { method });
    expectRelative(outcome.fields.poles[0].re, -0.4 * rate, 1e-6);
    expectChecksPass(outcome);
  }
});

test('a slow structure whose bounded gain falls short is told so', async () => {
  const { fields, warnings } = await place(grounded, 1e-8, { maxGain: 1e-3 });
  expect(fields.reached).toBe(false);
  expect(warnings.join()).toMatch(/misses the wanted poles/);
});

test('a kept rigid-body mode is no spill-over in any unit of time', async () => {
  for (const rate of [1e-4, 1, 1e5]) expectChecksPass(await place(free, rate, {}));
});
