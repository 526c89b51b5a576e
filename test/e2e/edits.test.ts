import { expect } from 'vitest';
import { oscillator } from '../main/support/models';
import { browserTest, eventually, importModel } from './support/suite';

const MODEL = 'Transfer function';

browserTest('every way of running uses the edits on screen', async (app) => {
  const { page } = app;
  const expectSummary = (text) => eventually(() => app.summary()).toContain(text);
  async function edit(denominator: string, model = MODEL) {
    await app.item(model).click();
    await app.type('Denominator', denominator);
    await app.button(/^Save as revision/).waitFor();
  }
  await app.newProject('Motor');
  await app.newModel('transfer-function');
  await app.type('Numerator', '0.01');
  await app.type('Denominator', '[0.005 0.06 0.1001 0]');
  expect(await app.analyse(MODEL, 'root-locus')).toContain('120.1');

  // The field still has the focus.
  await app.openForm(MODEL, 'modes');
  await app.field('Denominator').fill('1 0 9');
  await page.keyboard.press('Control+Enter');
  await expectSummary('3 rad/s');

  await edit('1 0 16');
  await app.item('Modes').click();
  await app.button('Run again', app.pane).click();
  await expectSummary('4 rad/s');

  await edit('1 0 25');
  await page.keyboard.press('Alt+w');
  await app.item('Modes').click();
  await app.button('Run all').click();
  await expectSummary('5 rad/s');
  await app.button('Run all').waitFor({ state: 'detached' });

  // A changed option is previewed on the edited model, and outlives Bring up to date.
  await edit('1 0 100 0 2304');
  await app.item('Modes').click();
  await app.type('Number of modes', '1');
  await expectSummary('6 rad/s');
  await app.button('Bring up to date').click();
  await app.button('Compare').waitFor();
  expect(await app.field('Number of modes').inputValue()).toBe('1');

  // A model that an option names, and one that Compare runs.
  await app.newModel('transfer-function');
  await eventually(() => app.main.getByLabel('Name', { exact: true }).inputValue()).toBe(`${MODEL} 2`);
  await edit('1 0 81', `${MODEL} 2`);
  await app.item('Modes').click();
  await app.overlay(`${MODEL} 2`);
  await app.main.getByText('9 rad/s').first().waitFor();
  await edit('1 6 11 6', `${MODEL} 2`);
  await app.openForm(MODEL, 'connect');
  await app.field('With').selectOption(`${MODEL} 2`);
  expect(await app.run()).toContain('7 poles');
});

browserTest('a sweep uses edits, and edits that are not valid stop a run with their cause', async (app) => {
  const { page } = app;
  await importModel(app, 'plant', oscillator());
  await app.openForm('plant', 'modes');
  await page.getByRole('gridcell').first().click();
  await page.keyboard.type('oops');
  await expect(app.run()).rejects.toThrow(/Nothing was run.*plant.*Row 1, column 1 of A.*oops/);
  await page.getByRole('grid').press('Escape');
  await app.type('Rows of A', '3');
  await app.button('Run').click();
  await app.pane
    .getByRole('alert')
    .getByText(/Nothing was run.*square/)
    .waitFor();
  expect(await page.getByRole('treeitem').count()).toBe(1);
  await app.button('Discard').click();
  await app.button('Run').click();
  expect(await app.summary()).toContain('2 rad/s');

  await app.newModel('network');
  await app.openForm('Masses, springs and dampers', 'sweep');
  await app.button('Add to Springs').click();
  await app.type('From of Springs 3', 'ground');
  await app.type('To of Springs 3', 'absorber');
  await app.type('Stiffness of Springs 3', 'k / 100');
  await app.run();
  await app.main.getByText('revision 2').first().waitFor();
});

browserTest('text that cannot be read is quoted when its page is left', async (app) => {
  await app.newProject('Motor');
  await app.newModel('transfer-function');
  await app.analyse(MODEL, 'modes');
  await app.item(MODEL).click();
  await app.type('Denominator', '1 0.2 abc');
  await eventually(() => app.field('Denominator').getAttribute('aria-invalid')).toBe('true');
  await app.item('Modes').click();
  await eventually(() => app.page.getByText(/Denominator was not changed to "1 0.2 abc"/).count()).toBe(1);
});
