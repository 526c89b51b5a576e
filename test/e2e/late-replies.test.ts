import { expect } from 'vitest';
import { oscillator } from '../main/support/models';
import { relayReplies } from './support/late-replies';
import { browserTest, eventually, importModel, matFile, textFile } from './support/suite';

browserTest('a late reply does not take the screen from what was chosen since', async (app) => {
  const { page } = app;
  const withLateReply = await relayReplies(app);
  const inView = () => app.main.getByLabel('Name', { exact: true }).inputValue();
  const chooseModes = () => app.item('Modes').first().click();
  async function expectOffered(name: string) {
    const notice = page.locator('.notice').filter({ hasText: name }).filter({ hasText: 'is ready' });
    await notice.waitFor();
    expect(await inView()).toBe('Modes');
    await app.button('Show', notice).dispatchEvent('click');
    await eventually(inView).toContain(name);
  }
  await importModel(app, 'plant', oscillator());
  await app.analyse('plant', 'modes');

  await app.openForm('plant', 'place-poles');
  await withLateReply('runStudy', () => app.button('Run').click(), chooseModes);
  await expectOffered('Place poles');

  await withLateReply('saveDerivedModel', () => app.button('Save as a model').click(), chooseModes);
  await expectOffered('plant, closed loop');

  const duplicate = async () => {
    await app.item('plant, closed loop').click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Duplicate' }).click();
  };
  await withLateReply('duplicateItem', duplicate, chooseModes);
  await expectOffered('plant, closed loop');

  const newModel = async () => {
    await app.button('New model').click();
    await page.locator('[data-kind="transfer-function"]').click();
  };
  await withLateReply('addModel', newModel, chooseModes);
  await expectOffered('Transfer function');

  await app.item('Transfer function').press('Delete');
  await withLateReply('undoDeletion', () => app.button('Undo').click(), chooseModes);
  await expectOffered('Transfer function');

  // The reply to a dialog that was left neither opens its page nor closes the next dialog.
  const leaveForPalette = async () => {
    await page.keyboard.press('Escape');
    await app.dialog.waitFor({ state: 'detached' });
    await page.keyboard.press('Control+k');
    await app.dialog.waitFor();
  };
  async function withLateDialog(method: string, ask) {
    await chooseModes();
    await withLateReply(method, ask, leaveForPalette);
    expect(await app.dialog.count()).toBe(1);
    await page.keyboard.press('Escape');
    await app.dialog.waitFor({ state: 'detached' });
  }
  await withLateDialog('addComparison', async () => {
    await app.button('Compare').click();
    await app.dialog.getByRole('checkbox', { name: 'Transfer function' }).check();
    await app.button('Overlay').click();
  });
  await expectOffered('Modes compared');
  await withLateDialog('importModel', async () => {
    await app.beginImport(await matFile('second.mat', oscillator(9)));
    await app.button('Import', app.dialog).click();
  });
  await expectOffered('second');
  await withLateDialog('labelItem', async () => {
    await app.item('Modes').first().press('F2');
    await app.button('Rename', app.dialog).click();
  });

  await app.openForm('plant', 'time-response');
  await withLateReply(
    'listVariables',
    () =>
      app
        .button(/^Take .* from the project/)
        .first()
        .click(),
    chooseModes,
  );
  expect(await app.dialog.count()).toBe(0);
});

browserTest('what is typed while a save or a run is under way is kept, and used', async (app) => {
  const withLateReply = await relayReplies(app);
  await app.newProject('Motor');
  await app.newModel('transfer-function');
  await app.type('Denominator', '1 0 9');
  await withLateReply(
    'reviseModel',
    () => app.button('Save as revision 2').click(),
    () => app.type('Denominator', '1 0 25'),
  );
  await app.button('Save as revision 3').waitFor();
  expect(await app.analyse('Transfer function', 'modes')).toContain('5 rad/s');

  // Run waits for text that is still being read.
  await app.openForm('Transfer function', 'modes');
  await withLateReply(
    'readTyped',
    () => app.type('Denominator', '1 0 49'),
    () => app.button('Run').click(),
  );
  expect(await app.summary()).toContain('7 rad/s');
});

browserTest('a late guess does not replace the roles of the files that were added since', async (app) => {
  const withLateReply = await relayReplies(app);
  const damping = () => app.field('C').inputValue();
  await withLateReply(
    'guessImport',
    () => app.beginImport(textFile('rig.m', 'M = [2 0; 0 1]; K = [3 -1; -1 1];')),
    async () => {
      await app.upload('Add files…', textFile('damping.m', 'C = [1 0; 0 1];'));
      await eventually(damping).toContain('"C"');
    },
  );
  expect(await damping()).toContain('"C"');
});
