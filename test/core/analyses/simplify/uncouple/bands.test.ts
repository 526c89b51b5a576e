import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as m from '../../../../../src-core/linalg/matrix';
import { multiply } from '../../../../../src-core/linalg/product';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { expectChecksPass, expectClose, expectRelative, randoms, sizes, study } from '../../../../support/numeric';
import { randomModel, ss } from '../../../../support/systems';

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
