import { join } from 'node:path';
import { expect } from 'vitest';
import { writeMarkedProject } from '../main/support/marked-project';
import { browserTest, eventually } from './support/suite';

browserTest('only a checked result without warnings has a green mark', async (app) => {
  const path = join(app.home, 'Marks.polewright');
  await writeMarkedProject(path);
  await app.quit();
  const { page } = await app.start(path);
  const verdict = page.locator('[data-verdict]');
  for (const [name, text, isGreen] of [
    ['Sound', /^\d checks? passed$/, true],
    ['Warned', /^1 warning; \d checks? passed$/, false],
    ['Bare', /^Not checked$/, false],
  ]) {
    await app.item(name).click();
    await eventually(async () => (await verdict.innerText()).trim()).toMatch(text);
    expect(await verdict.and(page.locator('.good')).count()).toBe(Number(isGreen));
    await app.button('Add to report').click();
  }
  expect(await page.locator('.good').count()).toBe(0);
  await app.main.getByText('nothing confirms its numbers').waitFor();

  const marked = page.getByRole('treeitem').filter({ has: page.getByRole('img', { name: 'not checked' }) });
  expect((await marked.allInnerTexts()).map((text) => text.trim())).toEqual(['Bare']);
  await app.item('plant').click();
  await app.button('Results').click();
  await app.button(/^Bare not checked/).waitFor();
  expect(await app.main.getByText('not checked').count()).toBe(1);

  await app.button(/^Report/).click();
  const notices = page.frameLocator('iframe').locator('.notice b');
  await eventually(() => notices.allInnerTexts()).toEqual(['Warning:', 'Not checked:']);
});
