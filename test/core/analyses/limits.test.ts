import { expect, test } from 'vitest';
import { runStudy } from '../../../src-core/analyses/study';
import { LIMITS } from '../../../src-core/base/limits';
import { describeKinds } from '../../../src-core/models/model';

const template = (name) => describeKinds().find(({ kind }) => kind === name).template;
const corner = (rows, cols = rows) => ({ rows, cols, i: [0], j: [0], v: [1] });
const n = LIMITS.denseOrder + 1;

test.each([
  ['dense order', 'norms', { kind: 'state-space', A: corner(n), B: corner(n, 1), C: corner(1, n) }, {}],
  ['dense order of a structure', 'lqr', { kind: 'second-order', M: corner(n), K: corner(n) }, { Q: 1, R: 1 }],
  ['sparse order', 'modes', { kind: 'matrix', A: corner(LIMITS.sparseOrder + 1) }, {}],
  ['dense entries', 'lqr', template('state-space'), { Q: corner(20_000), R: 1 }],
  ['grid', 'frequency-response', template('state-space'), { frequencies: corner(LIMITS.gridPoints + 1, 1) }],
  ['dense order of a built model', 'norms', { kind: 'toeplitz', size: 1e6, band: [2, -1] }, {}],
  ['degree', 'margins', { kind: 'transfer-function', num: [1], den: new Array(n + 1).fill(1) }, {}],
  ['states of all inputs', 'norms', { kind: 'transfer-function', num: [[[1], [1]]], den: new Array(2000).fill(1) }, {}],
  ['inputs', 'modes', { ...template('state-space'), B: corner(2, LIMITS.signals + 1) }, {}],
  ['inputs of a dense analysis', 'lqr', { ...template('state-space'), B: corner(2, 1e5) }, { Q: 1, R: 1 }],
  ['a list of poles', 'place-poles', template('state-space'), { poles: corner(LIMITS.gridPoints + 1, 1) }],
  ['mode shapes', 'toeplitz-eigenvalues', { kind: 'toeplitz', size: 1e6, band: [2, -1] }, { vectors: true }],
  ['points', 'frequency-response', template('state-space'), { points: corner(LIMITS.gridPoints + 1, 1) }],
  ['formula length', 'modes', { ...template('beam'), length: '1+'.repeat(500_000) + '1' }, {}],
  ['formula nesting', 'modes', { ...template('beam'), length: `${'('.repeat(500)}1${')'.repeat(500)}` }, {}],
])('input past the limit on %s is refused with that limit', async (_, analysis, model, options) => {
  await expect(runStudy({ analysis, model, options })).rejects.toMatchObject({
    name: 'Refusal',
    message: expect.stringMatching(/limit is \d|at most \d|from 1 to \d|deeper than \d/),
  });
});
