import { expect, test } from 'vitest';
import { ANALYSIS_IDS, describeAnalysis } from '../../../src-core/analyses/catalogue';
import { runStudy, suggestOptions } from '../../../src-core/analyses/study';
import { keptWith } from '../../../src-core/base/lazy';
import { describeKinds, parseModel } from '../../../src-core/models/model';
import { toJson } from '../../../src-core/values/json';
import { KeptModels } from '../../../src-main/jobs/kept-models';

/** Each call gives new objects, as a message from another thread does. */
const lag = (pole) => structuredClone(parseModel({ kind: 'state-space', A: [[pole]], B: [[1]], C: [[1]] }));

/** Gives the poles for which the work had to be done. */
async function workedOn(kept, poles) {
  const done = [];
  const work = keptWith((model) => done.push(model.A.data[0]));
  for (const pole of poles) await kept.use(lag(pole), async (model) => work(parseModel(model)));
  return done;
}

test('work on a model is found again, and never for a model that differs in its last bit', async () => {
  const next = -1 - Number.EPSILON;
  expect(await workedOn(new KeptModels(() => 0), [-1, -1, next, -1, next])).toEqual([-1, next]);
});

test('the model that was used longest ago makes room', async () => {
  expect(await workedOn(new KeptModels(() => 0), [-1, -2, -3, -4, -1, -5, -1, -2])).toEqual([-1, -2, -3, -4, -5, -2]);
});

test('nothing stays in a thread that has grown too large', async () => {
  expect(await workedOn(new KeptModels(() => 2 ** 30), [-1, -1])).toEqual([-1, -1]);
});

async function everythingOf(study) {
  try {
    const outcome = await runStudy(study);
    return toJson([outcome.fields, outcome.checks, outcome.warnings, outcome.derivedModels, outcome.present()]);
  } catch (refusal) {
    return refusal.message;
  }
}

test.each(describeKinds())(
  'an answer on a $kind model does not depend on what ran before',
  async ({ kind, template }) => {
    const studies = [];
    for (const analysis of ANALYSIS_IDS) {
      if (!(await describeAnalysis(analysis)).kinds.includes(kind)) continue;
      const options = await suggestOptions(analysis, parseModel(template)).catch(() => ({}));
      studies.push({ analysis, options, alone: await everythingOf({ analysis, options, model: template }) });
    }
    expect(studies.some(({ alone }) => Array.isArray(alone))).toBe(true);
    for (const order of [studies, studies.toReversed()]) {
      const model = parseModel(template);
      for (const { analysis, options, alone } of order)
        expect(await everythingOf({ analysis, options, model }), analysis).toEqual(alone);
    }
  },
);
