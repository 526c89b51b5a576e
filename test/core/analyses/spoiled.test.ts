import { expect, test } from 'vitest';
import { ANALYSIS_IDS } from '../../../src-core/analyses/catalogue';
import { runStudy } from '../../../src-core/analyses/study';
import { excuses, spoiledAnswers } from '../../support/spoil';
import { TRIALS } from '../../support/trials';

const failing = (checks) => checks.filter(({ verdict }) => verdict === 'warn');

test.each(ANALYSIS_IDS)('%s warns of a spoiled answer, and each of its checks can fail', async (analysis) => {
  const { studies, unchecked = {}, spoils = {}, warnsOn = {} } = TRIALS[analysis];
  const neverFailed = new Set();
  const failed = new Set();
  const unnoticed = [];
  const tried = new Set();
  for (const [k, study] of studies.entries()) {
    const { fields, checks, check } = await runStudy({ analysis, ...study });
    expect(failing(checks), `study ${k}`).toEqual([]);
    for (const { name } of checks) neverFailed.add(name);
    const written = Object.entries(spoils).map(([name, spoil]) => [name, spoil(fields)]);
    for (const [name, answer] of [...spoiledAnswers(fields), ...written]) {
      if (!answer) continue;
      const excuse = Object.keys(unchecked).find((key) => excuses(key, name));
      tried.add(excuse ?? name);
      if (excuse) continue;
      const warnings = failing(check(answer));
      if (warnings.length === 0) unnoticed.push(`${name} in study ${k}`);
      for (const warning of warnings) failed.add(warning.name);
    }
  }
  for (const [name, study] of Object.entries(warnsOn)) {
    const { checks } = await runStudy({ analysis, ...study });
    if (failing(checks).some((warning) => warning.name === name)) failed.add(name);
  }
  expect(unnoticed, 'wrong answers that pass').toEqual([]);
  expect(
    [...neverFailed].filter((name) => !failed.has(name)),
    'checks that never failed',
  ).toEqual([]);
  expect(
    Object.keys({ ...unchecked, ...spoils }).filter((name) => !tried.has(name)),
    'entries never used',
  ).toEqual([]);
});
