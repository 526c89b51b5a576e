import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../../../src-core/linalg/matrix';
import { indices } from '../../../../src-core/linalg/vector';
import { chainMatrix, noisyChain } from '../../../support/inverse';
import { expectChecksPass, expectClose, expectRelative, randoms, sizes, study } from '../../../support/numeric';

test("smoothing Newton reproduces Bai's Example 6.2", async () => {
  const model = {
    kind: 'modal-data',
    eigenvalues: { re: [-2.5927, -1.5378], im: [0, 2.3032] },
    shapes: {
      re: [
        [-0.0519, -0.0157],
        [-0.0106, -0.0467],
        [-0.0346, -0.1312],
        [-0.2307, -0.095],
        [0.2715, -0.1448],
      ],
      im: [-0.0713, -0.1616, -0.1142, -0.0701, -0.1823].map((value) => [0, value]),
    },
  };
  const prior = {
    C: chainMatrix([1.901, 1.7347, 1.8652, 2.7087], [2.3015, 2.5923, 2.2725, 3.2452, 3.3226]),
    K: chainMatrix([4.6148, 7.8653, 7.1597, 3.8038], [9.5716, 7.927, 4.6954, 5.577, 9.3244]),
  };
  const { json } = await study('identify-chain', model, { prior });
  const printed = {
    dampers: [1.7823, 1.8607, 1.6389, 2.6919],
    groundDampers: [2.5823, 2.3289, 2.5823, 3.5158, 3.2211],
    springs: [4.6364, 7.8503, 7.0908, 3.6905],
    groundSprings: [9.5229, 7.8932, 4.7126, 5.8491, 9.2809],
  };
  for (const [name, values] of Object.entries(printed))
    values.forEach((value, i) => expectRelative(json[name][i], value, 2e-3));
});

const units = fc.constantFrom(1e-6, 1, 1e8);

test('exact modes give the chain back', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(3, 10), units, async (random, n, unit) => {
      const { model, K } = noisyChain(random, n, 3, 0, unit);
      const outcome = await study('identify-chain', model);
      expectClose(m.scale(outcome.fields.K, 1 / unit), m.scale(K, 1 / unit), 1e-6);
      expectChecksPass(outcome);
    }),
  ));

test('noisy modes give a physical chain on the bound, no farther from the prior than the true one', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(4, 30), units, async (random, n, unit) => {
      const { model, K, C, prior } = noisyChain(random, n, 4, 0.001, unit);
      const outcome = await study('identify-chain', model, { prior, noise: 0.004 });
      const changes = [m.subtract(K, prior.K), m.subtract(C, prior.C)];
      const truth = Math.hypot(
        ...changes.flatMap((A) => indices(n * n).map((at) => (at % n <= at / n ? A.data[at] : 0))),
      );
      expect(outcome.json.distance).toBeLessThan(truth);
      expectRelative(outcome.json.residual, outcome.json.residualBound, 1e-6);
      expectChecksPass(outcome);
    }),
  ));

test('a bound that no chain meets is refused with the noise that would do', () =>
  fc.assert(
    fc.asyncProperty(randoms, async (random) => {
      const { model, prior } = noisyChain(random, 8, 5, 0.05);
      const { message } = await study('identify-chain', model, { prior, noise: 1e-4 }).catch((error) => error);
      const least = Number(/No physical chain.*noise than (.*)\.$/.exec(message)[1]);
      expectChecksPass(await study('identify-chain', model, { prior, noise: 1.05 * least }));
      await expect(study('identify-chain', model)).rejects.toThrow(/inconsistent.*prior/);
    }),
    { numRuns: 5 },
  ));

test('one mass takes a prior, but has too few modes to be exact', async () => {
  const model = { kind: 'modal-data', eigenvalues: { re: [-1], im: [3] }, shapes: [[1]] };
  const { json } = await study('identify-chain', model, { prior: { C: 1, K: 5 }, noise: 1e-4 });
  expectRelative(json.groundSprings[0], 10, 1e-3);
  await expect(study('identify-chain', model)).rejects.toThrow(/four/);
});
