import { describe, expect, test } from 'vitest';
import * as complex from '../../../../src-core/linalg/complex';
import { polynomialFromRoots } from '../../../../src-core/numerics/polynomial';
import { forModels, sample } from '../../../support/dynamics';
import { expectChecksPass, expectRelative, study } from '../../../support/numeric';
import { butterworth } from '../../../support/sampling';
import { randomModel, tf } from '../../../support/systems';

test.each(['series', 'parallel', 'feedback'])('%s agrees with the two responses', (operation) =>
  forModels(async (model, random) => {
    const [inputs, outputs] = operation === 'parallel' ? [model.B.cols, model.C.rows] : [model.C.rows, model.B.cols];
    const outcome = await study('connect', model, {
      operation,
      with: randomModel(random, 2, inputs, outputs, model.dt),
    });
    expect(outcome.fields.model.A.rows).toBe(model.A.rows + 2);
    expectChecksPass(outcome);
  }),
);

test('a cancelled unstable pole stays in view', async () => {
  expect(
    (await study('connect', tf([1], [1, -1]), { operation: 'series', with: tf([1, -1], [1, 1]) })).fields.stable,
  ).toBe(false);
});

test.each([
  [tf([1], [1]), { operation: 'feedback', sign: 1, with: tf([1, 0], [1, 1]) }, /algebraic loop/],
  [tf([1], [1, 1]), { operation: 'series', with: tf([1], [1, 1], 0.1) }, /sample time/],
  [tf([1], [1, 1]), { operation: 'parallel', with: tf([[[1], [1]]], [1, 1]) }, /do not match/],
  [tf([1], [1, 1]), { operation: 'series', with: tf([1], [0]) }, /"with".*zero/],
])('%#: refuses', (model, options, message) => expect(study('connect', model, options)).rejects.toThrow(message));

test('a loop that integrates a sampled velocity keeps a pole on the boundary, and says so', async () => {
  const plant = await sample(tf([1, 0], [1, 0.3, 7]), 0.01);
  const { fields, warnings } = await study('connect', plant, {
    operation: 'feedback',
    with: tf([1, -0.99], [1, -1], 0.01),
  });
  expect(fields.stable).toBe(false);
  expect(warnings.join()).toMatch(/z = 1 within rounding/);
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

describe('polynomials give way to states', () => {
  test('in connect', async () => {
    const filter = butterworth(4, 0.01);
    const outcome = await study('connect', filter, { operation: 'series', with: filter });
    expect(outcome.fields).toMatchObject({ stable: true, model: { kind: 'state-space' } });
    expectChecksPass(outcome);
    const { response } = (await study('frequency-response', outcome.fields.model, { frequencies: [10] })).fields;
    expectRelative(Math.hypot(response.re[0], response.im[0]), 0.5, 1e-5);
  });
});
