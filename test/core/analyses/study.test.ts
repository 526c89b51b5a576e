import { describe, expect, test } from 'vitest';
import * as gallery from '../../../resources/examples/gallery';
import { ANALYSIS_IDS, listAnalyses } from '../../../src-core/analyses/catalogue';
import { runStudy, suggestOptions } from '../../../src-core/analyses/study';
import { parseModel } from '../../../src-core/models/model';
import { tower } from '../../main/support/models';
import { expectChecksPass } from '../../support/numeric';
import { tf } from '../../support/systems';

const model = tf([1], [1, 1]);

test.each([
  [{ analysis: 'mode', model }, 'study.analysis', /Did you mean "modes"/],
  [{ analysis: 'modes', model, option: {} }, 'study.option', /Did you mean "options"/],
  [{ analysis: 'modes' }, 'model', /"kind" is required/],
  [{ analysis: 'modes', model, options: { cont: 2 } }, 'options.cont', /Did you mean "count"/],
  [{ analysis: 'modes', model, options: { count: 1.5 } }, 'options.count', /whole number, not 1.5/],
  [{ analysis: 'modes', model, options: { method: 'dence' } }, 'options.method', /Did you mean "dense"/],
  [{ analysis: 'discretize', model }, 'options.dt', /"dt" is required/],
  [{ analysis: 'stability-radius', model }, 'model.kind', /second-order/],
])('refuses %j', async (study, field, message) => {
  await expect(runStudy(study)).rejects.toMatchObject({ field, message: expect.stringMatching(message) });
});

test('every analysis has help, and a label and help for each option', async () => {
  const all = await listAnalyses();
  expect(all.map(({ id }) => id).sort()).toEqual([...ANALYSIS_IDS].sort());
  for (const { id, help, options } of all) {
    expect(help.length, id).toBeGreaterThan(50);
    for (const option of options) expect(option.help, `${id}.${option.name}`).toBeTruthy();
  }
});

describe('the gallery', () => {
  test('uses every analysis', () => {
    const used = Object.values(gallery).flatMap(({ steps }) => steps.map(({ analysis }) => analysis));
    expect(ANALYSIS_IDS.filter((id) => !used.includes(id))).toEqual([]);
  });

  test.each([gallery.servo, gallery.flexibleStructure, gallery.brake])(
    '$title passes its checks',
    async ({ models, steps }) => {
      const known = models();
      for (const { name, model: source, analysis, options, uses = {} } of steps) {
        const model = parseModel(known[source]);
        const outcome = await runStudy({
          analysis,
          model,
          options: {
            ...(options ?? (await suggestOptions(analysis, model))),
            ...Object.fromEntries(Object.entries(uses).map(([option, used]) => [option, known[used]])),
          },
        });
        expectChecksPass(outcome);
        expect(outcome.present().figures.length, name).toBeGreaterThan(0);
        known[name] = outcome.derivedModels[0]?.model;
      }
    },
  );
});

test.each(['place-poles', 'reduce'])('a draft of %s has fewer points, and the same numbers', async (analysis) => {
  const model = parseModel(tower(6));
  const outcome = await runStudy({ analysis, model, options: await suggestOptions(analysis, model) });
  const [{ figures: thin, isDraft, ...draft }, { figures, ...whole }] = [outcome.present(true), outcome.present()];
  const points = (all) => all.flatMap(({ panels }) => panels[0].series.flatMap(({ x }) => [...x])).length;
  expect([isDraft, draft]).toEqual([true, whole]);
  expect(points(thin)).toBeLessThan(points(figures));
});
