import { test } from 'vitest';
import { fromRows, scale } from '../../../../../src-core/linalg/matrix';
import { expectChecksPass, expectRelative, study } from '../../../../support/numeric';

test.each(['level-set', 'subspace', 'two-sided'])(
  '%s gives the same Hermitian radius in any unit of time',
  async (method) => {
    const radiusAt = async (rate) => {
      const model = {
        kind: 'second-order',
        M: scale(
          fromRows([
            [1, 0],
            [0, 2],
          ]),
          rate ** -2,
        ),
        C: scale(
          fromRows([
            [3e-4, 1e-4],
            [1e-4, 2e-4],
          ]),
          1 / rate,
        ),
        K: [
          [2, -1],
          [-1, 3],
        ],
        B: [1, 0.3],
      };
      const outcome = await study('stability-radius', model, { method, structure: 'hermitian' });
      expectChecksPass(outcome);
      return outcome.fields.radius * rate;
    };
    const plain = await radiusAt(1);
    for (const rate of [1e-9, 1e7]) expectRelative(await radiusAt(rate), plain, 1e-6);
  },
);
