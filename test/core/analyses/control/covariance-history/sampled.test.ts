/** A covariance history for poles near z = 1. */
import { describe, test } from 'vitest';
import { expectChecksPass, expectRelative, study } from '../../../../support/numeric';
import { model, simulate } from '../../../../support/six-lags';

describe('six lags, quickly sampled', () => {
  test('a measurement too noisy to use leaves the variance of the impulse response', async () => {
    const outcome = await study('covariance-history', model, { Q: 1, R: 1e20, times: [300] });
    const squares = simulate([1, 0, 0, 0, 0, 0], 0, 299).map(([value]) => value ** 2);
    expectRelative(
      outcome.fields.P[0].data[0],
      squares.reduce((total, square) => total + square),
      1e-8,
    );
    expectChecksPass(outcome);
  });
});
