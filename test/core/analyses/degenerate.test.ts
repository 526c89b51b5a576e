import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ANALYSIS_IDS, describeAnalysis } from '../../../src-core/analyses/catalogue';
import { resultToJson, runStudy, suggestOptions } from '../../../src-core/analyses/study';
import { Refusal } from '../../../src-core/errors';
import { parseModel } from '../../../src-core/models/model';
import { deform, soundModels } from '../../support/degenerate';
import { randoms } from '../../support/numeric';

/** What `work` gives, or undefined if it is refused. Any other exception fails the test. */
async function unlessRefused(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    expect(error.message).not.toMatch(/NaN|undefined|\[object/);
  }
}

async function expectSoundOutcome(study) {
  const outcome = await unlessRefused(() => runStudy(study));
  if (!outcome) return;
  const { checks, warnings, ...fields } = resultToJson(outcome);
  expect(JSON.stringify(fields)).not.toContain('"NaN"');
  expect(checks.length + warnings.length).toBeGreaterThan(0);
  const { summary, values, tables } = outcome.present();
  expect(JSON.stringify([summary, values, tables, warnings, checks.map(({ sentence }) => sentence)])).not.toMatch(
    /NaN|undefined|\[object/,
  );
}

test.each(ANALYSIS_IDS)('%s gives a checked answer, a warning or a refusal on degenerate models', async (analysis) => {
  const { kinds, options: fields } = await describeAnalysis(analysis);
  const methods = Object.keys(fields.find(({ name }) => name === 'method')?.choices ?? {});
  await fc.assert(
    fc.asyncProperty(randoms, fc.nat(), fc.nat(), async (random, which, method) => {
      const candidates = soundModels(random).filter(({ kind }) => kinds.includes(kind));
      const sound = candidates[which % candidates.length];
      const model = deform(sound, random);
      const suggest = (given) => unlessRefused(() => suggestOptions(analysis, parseModel(given)));
      const options = { ...((await suggest(model)) ?? (await suggest(sound))) };
      if (methods.length > 0) options.method = methods[method % methods.length];
      const study = { analysis, model, options };
      await expectSoundOutcome(study).catch((cause) => {
        throw new Error(`${cause.message}\n${JSON.stringify(study)}`, { cause });
      });
    }),
  );
});
