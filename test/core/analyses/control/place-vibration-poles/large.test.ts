import { expect, test } from 'vitest';
import { runStudy, suggestOptions } from '../../../../../src-core/analyses/study';
import * as complex from '../../../../../src-core/linalg/complex';
import { matrixOf, scale } from '../../../../../src-core/linalg/matrix';
import { combination, mapEntries } from '../../../../../src-core/linalg/operations';
import { multiply } from '../../../../../src-core/linalg/product';
import { SparsePolynomial } from '../../../../../src-core/linalg/sparse/nearest-eigenvalues';
import { norm } from '../../../../../src-core/linalg/vector';
import { parseModel } from '../../../../../src-core/models/model';
import { expectChecksPass, expectSameSet, study } from '../../../../support/numeric';
import { chain } from '../../../../support/placement';

const N = 701;
const { model, damp } = chain(N, [100, 420], 1e-4);
const place = (structure, options) => runStudy({ analysis: 'place-vibration-poles', model: structure, options });
const suggested = async (structure) =>
  place(structure, await suggestOptions('place-vibration-poles', parseModel(structure)));

test('a large model moves a low and a high mode, and the gains vanish on the exact shapes of the others', async () => {
  const options = damp([1, 200], 1e-3);
  const outcome = await study('place-vibration-poles', model, options);
  const { positionGain, velocityGain, gainNorm, keptPoles } = outcome.fields;
  expectChecksPass(outcome);
  expect(keptPoles.length).toBeLessThan(60);
  const kept = [2, 3, 199, 201, 650];
  const shapes = scale(
    matrixOf(N, kept.length, (i, j) => Math.sin(((i + 1) * kept[j] * Math.PI) / (N + 1))),
    N ** -0.5,
  );
  for (const gain of [positionGain, velocityGain])
    expect(norm(multiply(gain, shapes).data)).toBeLessThan(1e-9 * gainNorm);
  const { K, C, M } = outcome.derivedModels[0].model;
  const closed = new SparsePolynomial([K, C, M]);
  for (const pole of options.poles) expectSameSet(closed.nearest(pole, 1).values, [pole], 1e-10);
});

test('a gyroscopic term needs the left eigenvectors', async () => {
  const spin = mapEntries(model.K, (_, i, j) => 1e-3 * (i - j));
  const { fields } = await suggested({ ...model, C: combination([1, model.C], [1, spin]) });
  expect(fields.poleError).toBeLessThan(1e-12);
  expect(-fields.poles[0].re / complex.abs(fields.poles[0])).toBeCloseTo(0.1, 5);
});

test('a free structure is tied down', async () => {
  const K = mapEntries(model.K, (value, i, j) => (i === j && (i === 0 || i === N - 1) ? 1 : value));
  const { fields } = await suggested({ ...model, K, C: undefined });
  expect(fields.poleError).toBeLessThan(1e-9);
  expect(Math.max(fields.poles[0].re, fields.poles[1].re)).toBeLessThan(-1e-3);
});

test('a bound on the gain holds, without spill-over', async () => {
  const options = damp([1, 2], 1e-3);
  const maxGain = (await place(model, options)).fields.gainNorm / 2;
  const { fields } = await place(model, { ...options, maxGain });
  expect(fields).toMatchObject({ method: 'barrier', reached: false });
  expect(fields.gainNorm / maxGain).toBeCloseTo(1, 5);
  expect(fields.spillOver).toBeLessThan(1e-12);
});

test('a mode with a node at the actuator is refused, and a choice among the lowest modes is admitted', async () => {
  const centred = chain(N, [350], 1e-4).model;
  await expect(place(centred, damp([2], 1e-3))).rejects.toThrow(/not controllable/);
  const { warnings, fields } = await place(centred, { poles: damp([1, 3], 1e-3).poles });
  expect(fields.reached).toBe(true);
  expect(warnings).toEqual([expect.stringMatching(/Only the lowest/)]);
});
