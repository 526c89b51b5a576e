import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { matrixOf } from '../../../../src-core/linalg/matrix';
import { geomspace, minimum } from '../../../../src-core/linalg/vector';
import { polynomialFromRoots } from '../../../../src-core/numerics/polynomial';
import { decades, links, unit } from '../../../support/dynamics';
import { expectChecksPass, expectRelative, randoms, sizes, study } from '../../../support/numeric';
import { randomModel, tf } from '../../../support/systems';

const sampleTimes = fc.constantFrom(undefined, 0.5);

test('an unstable loop keeps the sign of its margin', async () => {
  const { fields, warnings } = await study('margins', tf([50], [5, 10.25, 6.25, 1]));
  expectRelative(fields.phaseMargin, -35.06198, 1e-6);
  expectRelative(fields.gainMargin, 0.23625, 1e-9);
  expect(warnings.join()).toMatch(/not stable/);
});

test('a sampled loop has its own margins', async () => {
  const { model } = (await study('discretize', tf([2], [1, 3, 2, 0]), { dt: 0.05 })).fields;
  const { fields } = await study('margins', model);
  expectRelative(fields.gainMargin, 2.792786, 1e-6);
  expectRelative(fields.phaseMargin, 31.54158, 1e-6);
});

test.each([
  [tf([1], [1, 1]), 0, 0],
  [tf([1], [1, 1, 0]), 1, 0],
  [tf([1, 1], [1, 0, 0]), 1, 0],
  [tf([1], [1, 0, 0]), 1, 0],
  [tf([1, -1], [1, 1]), 0, 1],
  [tf([1], [1, 1, 1, 1]), 1, 0],
  [tf([-0.5], [1]), 0, 1],
  [tf([0.5], [1, 0], 1), 0, 1],
])('%j: nearing a line is not crossing it', async (model, gains, phases) => {
  const { fields } = await study('margins', model);
  expect([fields.gainCrossovers.length, fields.phaseCrossovers.length]).toEqual([gains, phases]);
});

test('a crossing is found where the loop has fallen to 1e-20', async () => {
  const n = 24;
  const A = matrixOf(n, n, (i, j) => Number(i === j + 1) - Number(i === j));
  const model = {
    kind: 'state-space',
    A,
    B: matrixOf(n, 1, (i) => Number(i === 0)),
    C: matrixOf(1, n, (_, j) => Number(j === n - 1)),
  };
  const { phaseCrossovers } = (await study('margins', model)).fields;
  expect(phaseCrossovers).toHaveLength(6);
  phaseCrossovers.forEach(({ frequency }, k) => expectRelative(frequency, Math.tan(((2 * k + 1) * Math.PI) / n), 1e-9));
});

test('every crossing on a fine grid is found, and the modulus margin is the least distance', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(1, 8), sampleTimes, async (random, n, dt) => {
      const model = randomModel(random, n, 1, 1, dt);
      const outcome = await study('margins', model);
      const frequencies = geomspace(1e-4, dt ? 0.9999 * (Math.PI / dt) : 1e5, 4000);
      const L = complex.toList((await study('frequency-response', model, { frequencies })).fields.response);
      const changes = (side) => L.slice(1).filter((value, k) => side(value) * side(L[k]) < 0);
      expect(outcome.fields.gainCrossovers).toHaveLength(changes((value) => complex.abs(value) - 1).length);
      const inner = outcome.fields.phaseCrossovers.filter(
        ({ frequency }) => frequency > 0 && frequency < frequencies.at(-1),
      );
      expect(inner).toHaveLength(changes(({ im }) => im).filter(({ re }) => re < 0).length);
      const least = minimum(L.map((value) => complex.distance(value, complex.of(-1))));
      expect(outcome.fields.modulusMargin).toBeLessThanOrEqual(least * (1 + 1e-8));
      expect(outcome.fields.modulusMargin).toBeGreaterThan(least - 0.02);
      expectChecksPass(outcome);
    }),
    { numRuns: 15 },
  ));

test('a free, damped chain with its sensor at its actuator is stable at every gain', () =>
  fc.assert(
    fc.asyncProperty(randoms, sizes(2, 5), async (random, n) => {
      const mass = decades(random, -4, 4);
      const rate = decades(random, 0, 4);
      const draw = (size, count) => Array.from({ length: count }, () => size * decades(random, -0.5, 0.5));
      const place = unit(n, random.integer(n));
      const model = {
        kind: 'second-order',
        M: m.diagonalMatrix(draw(mass, n)),
        K: links(draw(mass * rate ** 2, n - 1)),
        C: links(draw(0.5 * mass * rate, n - 1)),
        B: m.scale(place, mass * rate ** 2),
        Cp: m.transpose(place),
      };
      const margins = await study('margins', model);
      expect(margins.fields).toMatchObject({ phaseCrossovers: [], closedLoopStable: true });
      expectChecksPass(margins);
      const { Cp, ...unsensed } = model;
      const velocity = await study('margins', { ...unsensed, Cv: m.scale(Cp, 1 / rate) });
      expect(velocity.fields.gainCrossovers[0].frequency).toBeGreaterThan(1e-3 * rate);
      const locus = await study('root-locus', model);
      expect(locus.fields.stableGains).toEqual([[0, Infinity]]);
      expectChecksPass(locus);
    }),
    { numRuns: 15 },
  ));

test('the jump of the phase at an undamped zero is no crossover', () =>
  fc.assert(
    fc.asyncProperty(randoms, async (random) => {
      const model = tf([0.0017, -0.0034 * Math.cos(0.3 + random.uniform()), 0.0017], [1, -1.9736, 0.97425], 1e-3);
      const outcome = await study('margins', model);
      expect(outcome.fields.phaseCrossovers).toEqual([]);
      expectChecksPass(outcome);
    }),
    { numRuns: 30 },
  ));

describe('loops whose poles crowd at z = 1', () => {
  test.each([
    [3, 1e-4],
    [4, 2e-3],
    [6, 3e-2],
  ])('%i lags as polynomials in z, at the sample time %d, keep their crossover', async (order, dt) => {
    const pole = Math.exp(-dt);
    const model = tf([2 * (1 - pole) ** order], polynomialFromRoots(new Array(order).fill(complex.of(pole))), dt);
    const outcome = await study('margins', model);
    const frequency = Math.sqrt(2 ** (2 / order) - 1);
    const lag = order * (Math.atan(frequency) + (frequency * dt) / 2);
    expect(outcome.fields.phaseMargin).toBeCloseTo(180 - (180 * lag) / Math.PI, 0);
    expect(outcome.warnings).toEqual([]);
    expectChecksPass(outcome);
  });

  test('an integrator stays one, however its coefficients round', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const poles = [1, 1 - 0.01 * (1 + random.uniform()), 1 - 0.03 * (1 + random.uniform())];
        const model = tf([1e-7], polynomialFromRoots(poles.map((pole) => complex.of(pole))), 1);
        expect((await study('margins', model)).fields.phaseCrossovers[0].frequency).toBeGreaterThan(0);
        expect((await study('norms', model)).fields.stable).toBe(false);
        expect((await study('modes', model)).fields.naturalFrequencies[0]).toBe(0);
      }),
      { numRuns: 10 },
    ));

  test('coefficients that cannot hold the model draw a warning, in any analysis', async () => {
    const model = tf([2e-16], polynomialFromRoots([1, 2, 3, 4].map((rate) => complex.of(1 - rate * 1e-4))), 1e-4);
    for (const analysis of ['margins', 'modes', 'norms'])
      expect((await study(analysis, model)).warnings.join()).toMatch(/coefficients cannot hold/);
  });
});
