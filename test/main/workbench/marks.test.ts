import { expect, test } from 'vitest';
import { answerText } from '../../../src-main/cli/answer-text';
import { markedAnswers } from '../support/marked-project';

test('the command line ends by saying that a result was not checked, or has warnings', async () => {
  const { answers } = await markedAnswers();
  const [sound, bare, warned] = Object.values(answers).map((answer) => answerText(answer).slice(-3).join('\n'));
  expect(sound).toMatch(/pass/);
  expect(sound).not.toMatch(/Not checked|warning/);
  expect(bare).toMatch(/^Not checked\./);
  expect(warned).toMatch(/pass[^]*This result has 1 warning/);
});
