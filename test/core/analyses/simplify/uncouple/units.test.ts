/** Uncoupling in awkward units, and for poles near z = 1. */
import { describe, expect, test } from 'vitest';
import { fromRows, scaleSides } from '../../../../../src-core/linalg/matrix';
import { expectChecksPass, expectRelative, study } from '../../../../support/numeric';
import { model, simulate } from '../../../../support/six-lags';

describe('six lags, quickly sampled', () => {
  test.each(['schur', 'sign'])('%s uncouples them, with the response of the companion form', async (method) => {
    const outcome = await study('uncouple', model, { method, cuts: [0.965], times: [300], u: [1] });
    expect(outcome.fields.blocks.map(({ A }) => A.rows)).toEqual([3, 3]);
    expectRelative(outcome.fields.x.data[5], simulate(Array(6).fill(0), 1, 300)[300][5], 1e-9);
    expect(outcome.warnings).toEqual([]);
    expectChecksPass(outcome);
  });
});

test('a chain of lags in unlike units is uncoupled without a warning', async () => {
  const chain = fromRows([
    [-1, 0, 0],
    [1, -2, 0],
    [0, 1, -3],
  ]);
  const A = scaleSides([1e-14, 1, 1e14], chain, [1e14, 1, 1e-14]);
  const outcome = await study('uncouple', { kind: 'state-space', A }, { cuts: [-1.5] });
  expectRelative(outcome.fields.blocks[1].A.data[0], -1, 1e-12);
  expect(outcome.warnings).toEqual([]);
  expectChecksPass(outcome);
});
