/** Free structures, repeated roots, hidden twins, delays, and models in awkward units. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import * as m from '../../../../src-core/linalg/matrix';
import { qr } from '../../../../src-core/linalg/qr';
import { randomMatrix } from '../../../../src-core/linalg/random-matrix';
import { parallel } from '../../../../src-core/methods/dynamics/interconnection/interconnect';
import { project } from '../../../../src-core/methods/dynamics/norms/balancing';
import { convertModel } from '../../../../src-core/models/convert';
import { parseModel } from '../../../../src-core/models/model';
import { polynomialFromRoots } from '../../../../src-core/numerics/polynomial';
import { expectChecksPass, expectRelative, expectSameSet, randoms, sizes, study } from '../../../support/numeric';
import { lagChain } from '../../../support/sampling';
import { ss, tf } from '../../../support/systems';

const decades = (random, low, high) => 10 ** (low + (high - low) * random.uniform());
const withRoots = (...roots) => polynomialFromRoots(roots.map((root) => complex.of(root)));
const asStates = (model) => convertModel(parseModel(model), ['state-space']);
const unit = (n, k) => m.matrixOf(n, 1, (i) => Number(i === k));

/** Links between neighbours, and `ground` from the first coordinate to the ground. */
const links = (values, ground = 0) =>
  m.matrixOf(values.length + 1, values.length + 1, (i, j) => {
    if (i === j) return (i === 0 ? ground : values[i - 1]) + (values[i] ?? 0);
    return Math.abs(i - j) === 1 ? -values[Math.min(i, j)] : 0;
  });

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

describe('repeated roots', () => {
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

  test('so is a multiple zero that two outputs share', async () => {
    const shared = [-1.3, -1.3, -1.3, -1.3];
    const model = tf([[withRoots(...shared, 2)], [withRoots(...shared)]], withRoots(-2, -3, -4, -5, -6, -7));
    expectSameSet(
      (await study('structure', model)).fields.zeros,
      shared.map((zero) => complex.of(zero)),
      1e-8,
    );
  });

  test("so is the zero that a chain's like dampers give, far beyond its modes", () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const draw = (size, count) => Array.from({ length: count }, () => size * decades(random, -0.5, 0.5));
        const K = links(draw(1e5, 3), 1e5);
        const model = {
          kind: 'second-order',
          M: m.diagonalMatrix(draw(1, 4)),
          K,
          C: m.scale(K, 2 ** -19),
          B: unit(4, 3),
          Cp: m.transpose(unit(4, 0)),
        };
        expectSameSet((await study('structure', model)).fields.zeros, new Array(3).fill(complex.of(-(2 ** 19))), 1e-4);
      }),
      { numRuns: 10 },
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
});

describe('root-locus', () => {
  test.each([40, 60])('a lag behind %i steps of delay meets the phase condition', async (delay) => {
    const outcome = await study('root-locus', tf([0.05], [1, -0.95, ...new Array(delay).fill(0)], 1));
    const [{ gain, frequency }] = outcome.fields.crossings;
    const lag = complex.subtract(complex.polar(1, frequency), complex.of(0.95));
    expectRelative(complex.angle(lag) + delay * frequency, Math.PI, 1e-9);
    expect(outcome.fields.stableGains).toEqual([[0, gain]]);
    expect(outcome.warnings).toEqual([]);
    expectChecksPass(outcome);
  });

  test('the poles that twins hide stay where they are, at any gain', async () => {
    const single = { ...lagChain([0, 3, 500, 2e4]), D: m.zeros(1) };
    const outcome = await study('root-locus', ss(parallel(single, single)), { gains: [0, 1e6, 1e20] });
    for (const poles of outcome.fields.branches)
      for (const rate of [0, 3, 500, 2e4])
        expect(Math.min(...poles.map((pole) => complex.distance(pole, complex.of(-rate))))).toBeLessThan(1e-6);
    expect(outcome.fields.stableGains).toEqual([]);
  });

  test('an improper loop brings a branch in from infinity', async () => {
    const model = tf([1, 6, 5], [1, 2]);
    const outcome = await study('root-locus', model, { gains: [0, 1], closeAt: 1 });
    const [open, closed] = outcome.fields.branches;
    expect(open.map(({ re }) => re).sort((a, b) => a - b)).toEqual([-2, Infinity]);
    expectSameSet(
      closed,
      [-1, 1].map((sign) => complex.of((-7 + sign * Math.sqrt(21)) / 2)),
    );
    expectChecksPass(outcome);
    const { stepInfo } = (await study('time-response', outcome.derivedModels[0].model)).fields;
    expectRelative(stepInfo[0][0].finalValue, 5 / 7, 1e-12);
    expect((await study('root-locus', tf([1, -1, 4, 0], [1, 1]))).fields.stableGains).toEqual([]);
    await expect(study('margins', model)).rejects.toThrow(/improper/);
  });
});

describe('units', () => {
  test('a loop with an integrator is minimal at any speed', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const rate = decades(random, -6, 7);
        const model = tf([rate ** 7], withRoots(0, ...[1, 2, 5, 11, 23, 47].map((factor) => -factor * rate)));
        const outcome = await study('structure', model);
        expect(outcome.fields).toMatchObject({ tolerance: 1e-10, zeros: [], minimal: { A: { rows: 7 } } });
        expectChecksPass(outcome);
      }),
      { numRuns: 10 },
    ));

  test('stiff twins hide half of their states', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const draw = (count, low, high) => Array.from({ length: count }, () => decades(random, low, high));
        const A = m.scaleSides(draw(4, -4, 1), m.scale(links(draw(3, 0, 1), 1), -1), null);
        const single = { A, B: unit(4, 3), C: m.transpose(unit(4, 0)), D: m.zeros(1) };
        const outcome = await study('structure', ss(parallel(single, { ...single, B: m.scale(single.B, 3) })));
        expect(outcome.fields).toMatchObject({
          controllableOrder: 4,
          observableOrder: 4,
          zeros: [],
          minimal: { A: { rows: 4 } },
        });
        expectChecksPass(outcome);
      }),
      { numRuns: 10 },
    ));

  test('twin drives with a quick current keep their integrator, in the minimal model and among the hidden poles', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const current = decades(random, 5, 6.5);
        const stiffness = decades(random, 6, 7);
        const A = m.fromRows([
          [-current, -current / 400, 0, 0, 0],
          [80, -32, -4 * stiffness, 32, 0],
          [0, 1, 0, -1, 0],
          [0, 8, stiffness, -8, 0],
          [0, 0, 0, 1, 0],
        ]);
        const single = { A, B: m.scale(unit(5, 0), current), C: m.transpose(unit(5, 4)), D: m.zeros(1) };
        const { poles } = (await study('structure', ss(single))).fields;
        const outcome = await study('structure', ss(parallel(single, { ...single, B: m.scale(single.B, 2) })));
        const again = (await study('structure', outcome.fields.minimal)).fields.poles;
        const rates = (list) => list.map(complex.abs).sort((a, b) => a - b);
        const wanted = rates(poles);
        for (const got of [again, outcome.fields.uncontrollablePoles, outcome.fields.unobservablePoles].map(rates)) {
          expect(got[0]).toBeLessThan(1e-5 * wanted[1]);
          expectRelative(got[1], wanted[1], 1e-5);
        }
        expectChecksPass(outcome);
      }),
    ));

  test('a microscopic structure with its mass in E keeps every mode', async () => {
    const M = m.diagonalMatrix([1e-13, 1e-23, 1e-13, 1e-23]);
    const scales = [1, 1e-5, 1, 1e-5];
    const K = m.scaleSides(scales, links([3, 5, 7], 2), scales);
    const structure = { kind: 'second-order', M, K, C: m.scale(K, 1e-9) };
    const wanted = (await study('modes', structure)).fields.naturalFrequencies;
    const got = (await study('modes', asStates(structure))).fields.naturalFrequencies;
    expect([...got].map((frequency, k) => frequency / wanted[k])).toEqual(new Array(4).fill(expect.closeTo(1, 9)));
  });

  test('slow poles 1e12 times below the fastest are stable', async () => {
    const model = tf(
      [1],
      polynomialFromRoots([
        complex.of(-2, 3),
        complex.of(-2, -3),
        ...[-30, -1500, -3400, -2e12].map((p) => complex.of(p)),
      ]),
    );
    expect((await study('connect', model, { operation: 'series', with: tf([1], [1]) })).fields.stable).toBe(true);
  });

  test('the integrators of a stiff model do not pass for hidden ones', async () => {
    const outcome = await study('norms', tf(withRoots(-13720, -202), withRoots(0, 0, -11, -122, -9e7)));
    expect(outcome.fields).toMatchObject({ peakGain: Infinity, peakFrequency: 0 });
    expectChecksPass(outcome);
  });

  test('a peak barely above the feedthrough is found', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const rate = decades(random, -1, 1);
        const model = tf([rate ** 4], withRoots(-rate, -rate, -rate, -rate));
        const outcome = await study('reduce', model, { order: 2, method: 'balanced-dc' });
        expectRelative(outcome.fields.hinfError / Math.abs(outcome.fields.model.D.data[0]), 0.4212153 / 0.414821, 1e-5);
      }),
      { numRuns: 10 },
    ));

  test('a low frequency of a stiff model with an integrator is no pole', async () => {
    const { response } = (await study('frequency-response', lagChain([0, 1e-3, 1e9]), { frequencies: [1e-7] })).fields;
    expectRelative(response.im[0], -10, 1e-6);
  });

  test('a slow, lightly damped mode among stiff ones is followed until it settles', () =>
    fc.assert(
      fc.asyncProperty(randoms, async (random) => {
        const K = links([1e7, 1e7], 1 + random.uniform());
        const M = m.identity(3);
        const model = {
          kind: 'second-order',
          M,
          K,
          C: m.add(m.scale(M, 0.002), links([300, 300])),
          B: unit(3, 2),
          Cp: M,
        };
        const outcome = await study('time-response', model, { times: [0, 1] });
        for (const [{ settlingTime }] of outcome.fields.stepInfo)
          expectRelative(settlingTime, Math.log(50) / 0.001, 3e-3);
      }),
      { numRuns: 10 },
    ));

  test('the automatic method keeps the digits of a response far down its roll-off', async () => {
    const A = m.scale(links([1, 1, 1, 1, 1, 1, 1], 1), -1);
    const outcome = await study('frequency-response', ss({ A, B: unit(8, 7), C: m.transpose(unit(8, 0)) }), {
      range: [0.01, 1e4],
      count: 61,
    });
    expect(outcome.fields.method).toBe('modal');
    expect(outcome.fields.solvedDirectly).toBeGreaterThan(0);
    expectRelative(Math.hypot(outcome.fields.response.re[60], outcome.fields.response.im[60]), 1e-32, 1e-6);
    expectChecksPass(outcome);
  });
});
