/** A kind that gains a delay cannot lose it unseen. No kind has one, so these tests lend one to the transfer function. */
import { afterEach, beforeEach, expect, test } from 'vitest';
import * as z from 'zod';
import { loadAnalysis } from '../../../src-core/analyses/catalogue';
import { runStudy } from '../../../src-core/analyses/study';
import { convertModel } from '../../../src-core/models/convert';
import { parseModel } from '../../../src-core/models/model';
import { transferFunction } from '../../../src-core/models/transfer-function';

const lag = { kind: 'transfer-function', num: [1], den: [1, 1] };
const margins = await loadAnalysis('margins');

beforeEach(() => {
  transferFunction.fields.delay = z.number().optional();
  transferFunction.hasDelay = ({ delay }) => delay > 0;
});

afterEach(() => {
  delete transferFunction.fields.delay;
  delete transferFunction.hasDelay;
  delete margins.delays;
});

test('an analysis refuses a delay unless it declares how it treats one', async () => {
  const study = { analysis: 'margins', model: { ...lag, delay: 0.1 } };
  await expect(runStudy(study)).rejects.toMatchObject({ code: 'unsupported-model', message: /time delay/ });
  await expect(runStudy({ ...study, model: lag })).resolves.toBeDefined();
  margins.delays = 'exact';
  const outcome = await runStudy(study).catch((refusal) => refusal);
  expect(outcome.message ?? '').not.toMatch(/time delay/);
});

test('a conversion refuses a field that it does not carry', () => {
  expect(() => convertModel(parseModel({ ...lag, delay: 0.1 }), ['state-space'])).toThrow(
    'needs a state-space model, which cannot hold the model\'s "delay"',
  );
  expect(convertModel(parseModel({ ...lag, inputNames: ['valve'] }), ['state-space']).inputNames).toEqual(['valve']);
});
