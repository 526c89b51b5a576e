import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as complex from '../../../../../src-core/linalg/complex';
import * as m from '../../../../../src-core/linalg/matrix';
import { qr } from '../../../../../src-core/linalg/qr';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { project } from '../../../../../src-core/methods/dynamics/norms/balancing';
import { asStates, decades, withRoots } from '../../../../support/dynamics';
import { expectChecksPass, expectRelative, expectSameSet, randoms, sizes, study } from '../../../../support/numeric';
import { lagChain } from '../../../../support/sampling';
import { ss, tf } from '../../../../support/systems';

test('a multiple pole or zero is shown as one, from polynomials and from states', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(2, 8), fc.boolean(), async (random, count, isStates) => {
      const rate = decades(random, -3, 3);
      const repeated = new Array(count).fill(-rate);
      const distinct = Array.from({ length: count + 1 }, (_, k) => -rate * 3 ** (k + 2));
      const form = (model) => (isStates ? asStates(model) : model);
      const modes = await study('modes', form(tf([1], withRoots(...repeated, -7 * rate))));
      expect(modes.fields.poles).toHaveLength(count + 1);
      modes.fields.naturalFrequencies.slice(0, count).forEach((frequency) => expectRelative(frequency, rate, 1e-9));
      expectChecksPass(modes);
      const { invariantZeros, zeros } = (
        await study('structure', form(tf(withRoots(...repeated), withRoots(...distinct))))
      ).fields;
      (invariantZeros ?? zeros).forEach((zero) =>
        expect(complex.distance(zero, complex.of(-rate)) / rate).toBeLessThan(1e-6),
      );
    }),
    { numRuns: 15 },
  ));

test('close poles that are distinct stay apart, in a stiff model too', async () => {
  const rates = [1e-4, 1.0001e-4, 1e6];
  for (const model of [tf([1], withRoots(...rates.map((rate) => -rate))), lagChain(rates)])
    (await study('modes', model)).fields.naturalFrequencies.forEach((got, k) => expectRelative(got, rates[k], 1e-9));
});

test('an integrator does not swallow the slow pole beside it, nor a comb the pole at its centre', async () => {
  const slow = ss({
    A: [
      [1, 0, 0],
      [1e6, 0.999, 0],
      [0, 1, 0.5],
    ],
    dt: 1,
  });
  expectSameSet(
    (await study('modes', slow)).fields.poles,
    [1, 0.999, 0.5].map((pole) => complex.of(pole)),
  );
  const comb = asStates(tf([1], [1, ...new Array(23).fill(0), -1e-13, 0], 1));
  const moduli = (await study('modes', comb)).fields.poles.map(complex.abs);
  expect(moduli.filter((modulus) => Math.abs(modulus / 1e-13 ** (1 / 24) - 1) < 1e-6)).toHaveLength(13);
});

test('a double integrator in any basis has no frequency and does not grow', () =>
  fc.assert(
    fc.asyncProperty(randoms, async (random) => {
      const { Q } = qr(randomMatrix(random, 3));
      const outcome = await study('modes', ss(project({ ...lagChain([0, 0, 2]), D: m.zeros(1) }, Q, Q)));
      expect([...outcome.fields.naturalFrequencies]).toEqual([0, 0, expect.closeTo(2, 9)]);
      expect(outcome.warnings).toEqual([]);
    }),
    { numRuns: 10 },
  ));

test("Wilkinson's poles, which are sensitive without being repeated, are warned of", async () => {
  const model = tf([1], withRoots(...Array.from({ length: 22 }, (_, k) => -1 - k)));
  for (const given of [model, asStates(model)])
    expect((await study('modes', given)).checks).toContainEqual(
      expect.objectContaining({ name: 'Sensitivity', verdict: 'warn' }),
    );
});
