import fc from 'fast-check';
import { describe, test } from 'vitest';
import { eigenvalues } from '../../../../../src-core/linalg/eigen';
import { expectChecksPass, expectClose, randoms, sizes, study } from '../../../../support/numeric';
import { randomModel } from '../../../../support/systems';

describe('finite horizons', () => {
  test('the closed form agrees with stepping, and tends to the steady filter', () =>
    fc.assert(
      fc.asyncProperty(randoms, sizes(1, 5), fc.constantFrom(undefined, 0.1), async (random, n, dt) => {
        const model = randomModel(random, n, 2, 2, dt);
        fc.pre(eigenvalues(model.A).every(({ re, im }) => Math.hypot(re, im) > 0.05));
        const options = { Q: 1, R: 0.5, P0: 2, times: [0, 1, 4, 1e6] };
        const [sign, stepped] = [
          await study('covariance-history', model, { ...options, method: 'sign' }),
          await study('covariance-history', model, { ...options, times: [0, 1, 4], method: 'stepping' }),
        ];
        stepped.fields.P.forEach((P, k) => expectClose(sign.fields.P[k], P, 1e-8));
        expectClose(sign.fields.P[3], (await study('kalman', model, { Q: 1, R: 0.5 })).fields.P, 1e-8);
        expectChecksPass(sign);
      }),
      { numRuns: 10 },
    ));
});
