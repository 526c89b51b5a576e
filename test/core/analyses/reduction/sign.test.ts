import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eigenvalues } from '../../../../src-core/linalg/eigen';
import * as m from '../../../../src-core/linalg/matrix';
import { multiply } from '../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { expectChecksPass, expectClose, expectRelative, randoms, sizes, study } from '../../../support/numeric';
import { randomModel, ss } from '../../../support/systems';

describe('uncouple', () => {
  test.each(['sign', 'schur'])(
    "%s gives the three bands of Yoo's stiff system (§5.1) and its printed response",
    async (method) => {
      const A = [
        [-1493, 1990, -1988, 993],
        [2106, -1609, 1610.5, -1406],
        [4206, -3209, 3210.5, -2806],
        [2710.5, -1215, 1218, -1810.5],
      ];
      const { fields } = await study('uncouple', ss({ A }), {
        method,
        cuts: [-800, -100],
        x0: [2, 1, -1, -2],
        times: [0.0025],
      });
      expect(fields.blocks.map((band) => band.A.rows)).toEqual([1, 1, 2]);
      expectRelative(fields.blocks[0].A.data[0], -1200, 1e-10);
      [0.58797, 3.38504].forEach((value, i) => expectRelative(fields.x.data[i], value, 3e-5));
      expectRelative((await study('uncouple', ss({ A }), { method, groups: 2 })).fields.cuts[0], -425.5, 1e-10);
    },
  );

  test('both methods give the same projectors, by any measure', () =>
    fc.assert(
      fc.asyncProperty(
        randoms,
        sizes(1, 10),
        fc.constantFrom('real-part', 'magnitude', 'frequency'),
        async (random, n, by) => {
          const model = { ...randomModel(random, n), A: randomMatrix(random, n) };
          const options = { by, cuts: [1.5, 0.5], times: [0, 0.7], u: [1], x0: randomMatrix(random, n, 1) };
          const [sign, schur] = [
            await study('uncouple', model, { ...options, method: 'sign' }),
            await study('uncouple', model, options),
          ];
          sign.fields.blocks.forEach((band, k) => expectClose(band.x, schur.fields.blocks[k].x, 1e-8));
          expectClose(
            multiply(model.A, sign.fields.T),
            multiply(sign.fields.T, m.blockDiagonal(...sign.fields.blocks.map(({ A }) => A))),
            1e-10,
          );
          expectChecksPass(schur);
        },
      ),
    ));

  test('a pole on a cut is refused', () =>
    expect(
      study(
        'uncouple',
        ss({
          A: [
            [0, 2],
            [-2, 0],
          ],
        }),
      ),
    ).rejects.toThrow(/on the cut/));
});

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
