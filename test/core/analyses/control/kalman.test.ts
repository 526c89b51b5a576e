import { expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';
import * as m from '../../../../src-core/linalg/matrix';
import { expectChecksPass, expectRelative } from '../../../support/numeric';

const run = (analysis, model, options) => runStudy({ analysis, model, options });
const ss = (matrices) => ({ kind: 'state-space', ...matrices });

test('twin stiff plants with a hidden slow pole get an error covariance of rank three', async () => {
  const unit = m.fromRows([
    [-118, 1.8, 0],
    [1.2, -29.3, 28.1],
    [0, 1.8e-4, -1.8e-4],
  ]);
  const twins = ss({ A: m.blockDiagonal(unit, unit), B: [0, 0, 1e-5, 0, 0, 2e-5], C: [[0, 1, 0, 0, 0.25, 0]] });
  const outcome = await run('kalman', twins, { Q: 1, R: 1e-12 });
  const { P } = outcome.fields;
  for (let i = 0; i < 3; i++) expectRelative(m.entry(P, i + 3, i + 3), 4 * m.entry(P, i, i), 1e-9);
  expect(outcome.warnings).toEqual([]);
  expectChecksPass(outcome);
});
