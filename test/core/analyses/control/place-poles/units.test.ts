import { describe, expect, test } from 'vitest';
import { runStudy } from '../../../../../src-core/analyses/study';
import { createRandom } from '../../../../../src-core/base/random';
import * as complex from '../../../../../src-core/linalg/complex';
import * as m from '../../../../../src-core/linalg/matrix';
import { combination } from '../../../../../src-core/linalg/operations';
import { multiply } from '../../../../../src-core/linalg/product';
import { qr } from '../../../../../src-core/linalg/qr';
import { randomMatrix } from '../../../../../src-core/linalg/random-matrix';
import { polynomialFromRoots } from '../../../../../src-core/numerics/polynomial';
import {
  butterworthPoles,
  fastLoop,
  fractionWithPoles,
  reals,
  sampledButterworth,
} from '../../../../support/fractions';
import { expectChecksPass, expectClose, expectRelative, study } from '../../../../support/numeric';
import { pair, randomPoles } from '../../../../support/placement';
import { chainStiffness } from '../../../../support/systems';

const place = (model, options) => runStudy({ analysis: 'place-poles', model, options });

/** In the companion form the gain is the difference of the two characteristic polynomials. */
function expectCompanionGain({ gain }, { den }, poles) {
  const wanted = polynomialFromRoots(poles);
  gain.data.forEach((k, j) => expectRelative(den[j + 1] + k, wanted[j + 1], 1e-9));
}

describe.each([1e-5, 1e3, 1e5])('an integrator and lags at %d rad/s', (w) => {
  const poles = reals([1, 2, 3, 4, 5, 6].map((k) => -k * w));

  test('are placed without a warning', async () => {
    const outcome = await place(fastLoop(w), { poles });
    expectCompanionGain(outcome.fields, fastLoop(w), poles);
    expect(outcome.fields.conditionNumber).toBeGreaterThan(1e8);
    expect(outcome.warnings).toEqual([]);
    expectChecksPass(outcome);
  });

  test('get an observer', async () => expectChecksPass(await place(fastLoop(w), { poles, observer: true })));

  test('can have the integrator alone moved', async () => {
    const model = fractionWithPoles(reals([0, -w, -2 * w, -3 * w, -4 * w, -5 * w]), w ** 6);
    const outcome = await place(model, { poles: [-w / 2] });
    expectCompanionGain(outcome.fields, model, reals([-w / 2, -w, -2 * w, -3 * w, -4 * w, -5 * w]));
    expect(outcome.fields.uncontrollablePoles).toEqual([]);
    expectChecksPass(outcome);
  });
});

test.each([1e-7, 1, 1e7])('poles that crowd together draw a warning at %d rad/s', async (w) => {
  const { warnings } = await place(fastLoop(w, 3), { poles: [2, 2.001, 2.002, 2.003].map((k) => -k * w) });
  expect(warnings.join()).toMatch(/very sensitive/);
});

test.each([false, true])('a quickly sampled filter gets its poles (observer: %s)', async (observer) => {
  const poles = butterworthPoles(5, 0.08);
  const outcome = await study('place-poles', sampledButterworth(5, 0.04), { poles, observer });
  outcome.fields.poles.forEach((pole, k) => expect(complex.distance(pole, poles[k])).toBeLessThan(1e-7));
  expect(outcome.warnings).toEqual([]);
  expectChecksPass(outcome);
});

test("an observer's L enters x', as the Kalman filter's does, and its gain enters E x'", async () => {
  const model = { kind: 'second-order', M: [[100]], K: [[400]], C: [[10]], B: [[1]], Cp: [[1]] };
  const filter = (await runStudy({ analysis: 'kalman', model, options: { Q: 1e6, R: 1 } })).fields;
  const { fields, view } = await study('place-poles', model, { poles: filter.poles, observer: true });
  expectClose(fields.L, filter.L);
  expectClose(fields.gain, m.scaleSides([1, 100], filter.L, null));
  expect(view.tables.find(({ id }) => id === 'gain').rows.map((row) => row[1])).toEqual([...fields.L.data]);
});

describe('stages', () => {
  const random = createRandom(2);
  const model = { kind: 'state-space', A: randomMatrix(random, 5), B: randomMatrix(random, 5, 2) };
  const poles = randomPoles(random, 5);
  const namesOf = ({ fields }) => fields.stages.map(({ name }) => name);

  test('auto lists its search and its polish, and plots both', async () => {
    const outcome = await study('place-poles', model, { poles });
    expect(outcome.fields.method).toBe('quasi-newton');
    expect(namesOf(outcome).slice(0, 3)).toEqual(['l-bfgs', 'polish', 'volume-comparison']);
    expect(outcome.view.values.find(({ label }) => label === 'Stages').value).toMatch(/L-BFGS.*polish/);
    const { panels } = outcome.view.figures.find(({ id }) => id === 'placement-history');
    expect(panels[1].series[0]).toMatchObject({ name: 'polish', y: outcome.fields.stages[1].history });
  });

  test.each([
    ['quasi-newton', 'dfp'],
    ['power-sor', 'power-sor'],
    ['staircase', 'staircase'],
  ])('%s runs %s alone', async (method, name) =>
    expect(namesOf(await place(model, { poles, method }))).toEqual([name]),
  );

  test('a gain that loses a slow pole to rounding is corrected, and says so', async () => {
    const { Q } = qr(randomMatrix(createRandom(4), 4));
    const A = multiply(Q, m.diagonalMatrix([-1e-3, -2e-3, -1, -1e5]), m.transpose(Q));
    const outcome = await place(
      { kind: 'state-space', A, B: [1, 1, 1, 1] },
      { poles: [...pair(-3e-3, 1e-3), -2, -1e5] },
    );
    expect(namesOf(outcome)).toEqual(['hessenberg', 'correction']);
    expect(outcome.fields.poleError).toBeLessThan(1e-13);
  });
});

describe('a refusal names only true poles', () => {
  test.each([1, 1e6, 1e8, 1e9])(
    'a free chain of speed %d, seen through a velocity, hides the mode at 0',
    async (speed) => {
      const K = chainStiffness(3, 10 * speed ** 2, true);
      const M = m.diagonalMatrix([7e-6, 1.7e-6, 1.2e-5]);
      const C = combination([2 ** -21 / speed, K]);
      const model = { kind: 'second-order', M, K, C, B: [0, 1, 0], Cv: [[0, 0, 1]] };
      const poles = reals([-700, -900, -1200, -2000, -3000, -5000].map((pole) => pole * speed));
      await expect(place(model, { poles, observer: true })).rejects.toThrow('The mode at 0 is not observable');
      const kept = await place(model, { poles: poles.with(0, complex.of(0)), observer: true });
      expect(kept.fields.uncontrollablePoles).toHaveLength(1);
    },
  );

  test('a zero between poles that span six decades is not called a mode', async () => {
    const num = [3.689e-19, 1.1673e-23, 9.4416e-30, 1.1614e-36];
    const den = [1, 7.56e-3, 1.8464e-3, 1.3227e-8, 5.2042e-11, 2.1319e-16, 9.3109e-23, 2.7129e-30, 0, 0];
    const slow = reals([-5e-6, -7.6e-7, -3.8e-8, -1.7e-8, -1.71e-8]);
    const poles = [...pair(-0.047, 0.062), ...pair(-1.8e-4, 2.5e-4), ...slow];
    await expect(place({ kind: 'transfer-function', num, den }, { poles, observer: true })).rejects.toThrow(
      'too nearly unobservable',
    );
  });
});
