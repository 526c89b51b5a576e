/** What an analysis declares is true of it. */
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ANALYSIS_IDS, describeAnalysis, hasParts, loadAnalysis } from '../../../src-core/analyses/catalogue';
import { runStudy } from '../../../src-core/analyses/study';
import { parseModel } from '../../../src-core/models/model';
import { toJson } from '../../../src-core/values/json';
import * as field from '../../../src-core/values/result-field';
import { resultRows } from '../../../src-core/values/result-rows';
import { departures } from '../../support/conformance';
import { TRIALS } from '../../support/trials';

const answerOf = (outcome) => toJson([outcome.fields, outcome.checks, outcome.warnings]);

describe.each(ANALYSIS_IDS)('%s', (id) => {
  test('is declared in the folder of its group, with search words and a sentence on each result field', async () => {
    const analysis = await loadAnalysis(id);
    const { options, keywords, results } = await describeAnalysis(id);
    expect(analysis.id).toBe(id);
    expect(existsSync(`src-core/analyses/${analysis.question}/${id}/analysis.ts`)).toBe(true);
    expect(hasParts(id)).toBe(analysis.plan !== undefined);
    expect(keywords).not.toEqual([]);
    expect(resultRows(results).filter(({ meaning }) => !meaning.endsWith('.'))).toEqual([]);
    const methods = Object.keys(options.find(({ name }) => name === 'method')?.choices ?? {});
    const cited = analysis.references.flatMap((reference) => reference.methods ?? []);
    expect(cited.filter((method) => !methods.includes(method))).toEqual([]);
  });

  test('gives the declared fields, and the same bits again from the work that is kept with its model', async () => {
    const { results, handles } = await describeAnalysis(id);
    const figures = new Set();
    for (const study of TRIALS[id].studies) {
      const again = { analysis: id, ...study, model: parseModel(study.model) };
      const outcome = await runStudy(again);
      const first = answerOf(outcome);
      expect(departures(toJson(outcome.fields), results)).toEqual([]);
      if (handles.length > 0) for (const figure of outcome.present().figures) figures.add(figure.id);
      expect(answerOf(await runStudy(again))).toEqual(first);
    }
    expect(handles.filter((declared) => !declared.figures.some((figure) => figures.has(figure)))).toEqual([]);
  });
});

test('a field that departs from its declaration is noticed', () => {
  const declared = {
    order: field.integer('A count.'),
    peaks: field.list(field.record('The peaks.', { gain: field.number('A ratio.') })),
    K: field.matrix('The gain.'),
    note: field.optional(field.text('A remark.')),
  };
  expect(departures({ order: 1.5, peaks: [{ gain: null, phase: 0 }], extra: 1 }, declared)).toEqual([
    'extra is not declared',
    'order is no integer',
    'peaks[].phase is not declared',
    'peaks[].gain is null',
    'K is missing',
  ]);
});
