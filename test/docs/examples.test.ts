/** Every study in the manual runs, and a `text` block that follows it quotes what the command line prints for it. */
import { readFileSync } from 'node:fs';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/analyses/study';
import { answerText } from '../../src-main/cli/answer-text';
import { recordOutcome } from '../../src-main/jobs/tasks/studies';
import { MANUAL_PAGES } from './pages';

/** A study that names a file is left to the tests of the readers. */
const isStudy = ({ lang, text }) =>
  lang === 'json' && text.includes('"analysis"') && text.includes('"model"') && !text.includes('"file"');

function examplesIn(page) {
  const blocks = marked.lexer(readFileSync(page, 'utf8')).filter(({ type }) => type === 'code');
  return blocks.flatMap((block, place) => {
    if (!isStudy(block)) return [];
    const next = blocks[place + 1];
    return { study: JSON.parse(block.text), answer: next?.lang === 'text' ? next.text : undefined };
  });
}

const oneLine = (text) => text.trim().replace(/\s+/g, ' ');

describe.each(MANUAL_PAGES.filter((page) => examplesIn(page).length > 0))('%s', (page) => {
  test.each(examplesIn(page))('$study.analysis gives the answer that is quoted', async ({ study, answer }) => {
    const outcome = await runStudy(study);
    const printed = oneLine(answerText(await recordOutcome(outcome, study.seed ?? 1)).join('\n'));
    for (const line of answer?.split('\n') ?? []) expect(printed).toContain(oneLine(line));
    const doubts = outcome.checks.filter(({ verdict }) => verdict === 'warn');
    expect(doubts).toEqual([]);
  });
});

test.each(MANUAL_PAGES.filter((page) => page.includes('analyses')))('%s opens with a study and its answer', (page) => {
  expect(examplesIn(page)[0]?.answer).toBeTruthy();
});
