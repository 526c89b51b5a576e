/** Work that is kept with a model must serve later studies, and never change their answers. */
import { expect, test } from 'vitest';
import { createRandom } from '../../../../src-core/base/random';
import { transpose } from '../../../../src-core/linalg/matrix';
import { combination } from '../../../../src-core/linalg/operations';
import { identity } from '../../../../src-core/linalg/sparse/matrix';
import { modelBalancing } from '../../../../src-core/methods/dynamics/norms/balancing';
import { splitUnstable } from '../../../../src-core/methods/reduction/stable-split';
import { parseModel } from '../../../../src-core/models/model';
import { unit } from '../../../support/dynamics';
import { study } from '../../../support/numeric';
import { chainStiffness, randomModel, tf } from '../../../support/systems';

const FOR_ANY_MODEL: [string, object][] = [
  ['frequency-response', {}],
  ['margins', {}],
  ['frequency-response', { method: 'hessenberg' }],
  ['root-locus', { closeAt: 0.1 }],
  ['root-locus', { closeAt: 0.2 }],
  ['modes', { count: 1 }],
  ['modes', {}],
  ['reduce', { order: 3 }],
  ['norms', {}],
  ['reduce', { order: 2, method: 'modal' }],
  ['structure', {}],
  ['time-response', {}],
  ['time-response', { times: [0, 1] }],
  ['uncouple', { cuts: [-0.123] }],
  ['discretize', { dt: 0.01, method: 'matched' }],
];

const K = chainStiffness(5, 3);
const chain = {
  kind: 'second-order',
  M: identity(5),
  C: combination([0.2, identity(5)], [0.03, K]),
  K,
  B: unit(5, 4),
  Cp: transpose(unit(5, 1)),
};

async function answerOf(model, [analysis, options]) {
  const { json, view } = await study(analysis, model, options);
  return { json, view };
}

test.each([
  ['state-space', randomModel(createRandom(), 7, 1, 1), FOR_ANY_MODEL],
  ['transfer-function', tf([1, 4], [1, 19, 113, 245, 150]), FOR_ANY_MODEL],
  ['second-order', chain, [...FOR_ANY_MODEL, ['reduce', { modes: 2 }], ['reduce', { modes: 3 }]]],
])('a %s model answers alike, whatever was asked of it before', async (_, given, studies) => {
  const fresh = [];
  for (const asked of studies) fresh.push(await answerOf(given, asked as [string, object]));
  const forwards = [...studies.keys()];
  for (const order of [forwards, forwards.toReversed()]) {
    const model = parseModel(given);
    for (const k of order) expect(await answerOf(model, studies[k] as [string, object])).toEqual(fresh[k]);
  }
});

test("a stable model's reductions and norms share its Gramians", () => {
  const model = parseModel(randomModel(createRandom(), 7, 2, 2));
  expect(splitUnstable(model).balancing()).toBe(modelBalancing(model));
});
