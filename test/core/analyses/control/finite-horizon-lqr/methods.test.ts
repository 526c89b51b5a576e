import { describe, expect, test } from 'vitest';
import * as m from '../../../../../src-core/linalg/matrix';
import { expectClose, expectRelative, study } from '../../../../support/numeric';
import { ss } from '../../../../support/systems';

describe('finite horizons', () => {
  test.each(['sign', 'stepping'])('%s: an integrator has P = tanh of the time to go', async (method) => {
    const { fields } = await study('finite-horizon-lqr', ss({ A: [[0]], B: [[1]] }), {
      method,
      Q: 1,
      R: 1,
      horizon: 3,
      times: [2.5, 0, 1],
      x0: [2],
    });
    [2.5, 0, 1].forEach((t, k) => {
      expectRelative(fields.P[k].data[0], Math.tanh(3 - t), 1e-12);
      expectRelative(fields.x.data[k], (2 * Math.cosh(3 - t)) / Math.cosh(3), 1e-12);
    });
    expectRelative(fields.cost, 2 * Math.tanh(3), 1e-12);
  });

  test("Yoo's discrete regulator (§4.4) follows its printed states, with a warning of its indefinite weight", async () => {
    const model = ss({
      A: [
        [-1, 0, 0],
        [0, 0, 2],
        [0, -2, 0],
      ],
      B: [2, 2, -1],
      dt: 1,
    });
    const Qf = [
      [0.5, 0.1, 0.3],
      [0.1, 0.2, 0.6],
      [0.3, 0.6, 0.8],
    ];
    const { fields, warnings } = await study('finite-horizon-lqr', model, {
      method: 'sign',
      Q: [
        [1, -1, 0],
        [-1, 1, 0],
        [0, 0, 0],
      ],
      R: 1,
      Qf,
      horizon: 20,
      times: [1, 2],
      x0: [2, 1, -2],
    });
    expectClose(
      fields.x,
      m.fromRows([
        [1.3904, -0.6096, -3.6952],
        [4.7513, -1.2487, -1.8517],
      ]),
      1e-4,
    );
    expect(warnings.join()).toMatch(/semidefinite/);
  });

  test('auto steps where the sign method has to refuse', async () => {
    const [model, options] = [
      ss({
        A: [
          [0, 1],
          [0, 0],
        ],
        B: [0, 1],
        dt: 1,
      }),
      { Q: 1, R: 1, horizon: 5 },
    ];
    await expect(study('finite-horizon-lqr', model, { ...options, method: 'sign' })).rejects.toThrow(/singular/);
    expect((await study('finite-horizon-lqr', model, options)).fields.method).toBe('stepping');
    await expect(study('finite-horizon-lqr', model, { ...options, times: [6] })).rejects.toThrow(/horizon/);
  });
});
