import { expect } from 'vitest';
import { oscillator, SLOW_STUDY } from '../main/support/models';
import { browserTest, eventually, importModel } from './support/suite';

const HOSTILE = `<img src=x onerror=alert(1)> "=1+1"`;

browserTest('names, tags, notes, search, duplicate, and delete with undo', async (app) => {
  const { page } = app;
  const tree = () => page.getByRole('treeitem').locator('.clip.grow').allInnerTexts();
  await importModel(app, 'plant', oscillator());
  await app.analyse('plant', 'modes');
  await app.type('Name', HOSTILE);
  await app.button('Tags and notes').click();
  await app.type('Tags', 'baseline, reviewed');
  await app.type('Notes', 'Measured on the shaker');
  await app.item('plant').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Duplicate' }).click();
  await app.item('plant copy').press('F2');
  await page.keyboard.type('spare\n');
  await eventually(tree).toEqual(['plant', HOSTILE, 'spare']);

  for (const word of ['reviewed', 'SHAKER']) {
    await app.field('Search the project').fill(word);
    await eventually(tree).toEqual(['plant', HOSTILE]);
  }
  await app.field('Search the project').fill('');
  await app.item('plant').press('Delete');
  await eventually(tree).toEqual(['spare']);
  await app.button('Undo').click();
  await eventually(tree).toEqual(['plant', HOSTILE, 'spare']);

  await page.keyboard.press('Control+k');
  await page.keyboard.type('onerror\n');
  await page.getByText('Measured on the shaker').waitFor();
  expect(await page.locator('img[src=x]').count()).toBe(0);
});

browserTest('an edit makes a chain stale; one click mends it; the history restores', async (app) => {
  const { page } = app;
  const staleRows = () => page.getByRole('treeitem').filter({ hasText: 'stale' }).count();
  await importModel(app, 'plant', oscillator());
  await app.analyse('plant', 'discretize');
  await app.button('Save as a model').click();
  await page.locator('[data-analysis=modes]').click();
  expect(await app.run()).toContain('2 rad/s');

  await app.item('plant').click();
  await page.getByRole('gridcell', { name: '-4', exact: true }).click();
  await page.keyboard.type('-3^2\n');
  await app.button('Save as revision 2').click();
  await eventually(staleRows).toBe(3);
  await app.item('Modes').click();
  await app.button('Bring up to date').click();
  await eventually(staleRows).toBe(0);
  await eventually(() => app.summary()).toContain('3 rad/s');

  await app.item('plant').click();
  await app.button('History').click();
  await app.button('Restore revision 1').click();
  await app.button('Run all').click();
  await app.item('Modes').click();
  await eventually(() => app.summary()).toContain('2 rad/s');
});

browserTest('a running job leaves the window free, and can be cancelled', async (app) => {
  await importModel(app, 'large', SLOW_STUDY.model);
  await app.openForm('large', 'frequency-response');
  await app.pane.getByText('Advanced').click();
  await app.field('Method').selectOption('direct');
  await app.type('Number of frequencies', '2e5');
  await app.button('Run').click();
  const jobs = app.page.getByRole('group', { name: 'Jobs' });
  await jobs.getByRole('progressbar', { name: 'Frequency response: large' }).waitFor();
  await app.newModel('transfer-function');
  expect(await app.analyse('Transfer function', 'modes')).toContain('2 rad/s');
  await app.button('Cancel', jobs).click();
  await jobs.getByText('Saved in').waitFor();
  expect(await app.page.getByRole('treeitem').count()).toBe(3);
  expect(await app.page.getByRole('alert').count()).toBe(0);
});
