import { expect } from 'vitest';
import { tower } from '../main/support/models';
import { browserTest, eventually, matFile } from './support/suite';

browserTest('the main job: import, analyse, reduce, place, compare, report, quit and reopen', async (app) => {
  await app.newProject('Tower study');
  await app.beginImport(await matFile('tower.mat', tower(12)));
  await app.dialog.getByText('24 states, 1 input, 1 output').waitFor();
  await app.finishImport();

  // The lowest frequency of the chain is 2 √k sin(π / (4n + 2)).
  expect(await app.analyse('tower', 'modes')).toContain(
    `${(2 * Math.sqrt(4000) * Math.sin(Math.PI / 50)).toFixed(3)} rad/s`,
  );
  await app.button('Add to report').click();
  await app.analyse('tower', 'frequency-response');
  await app.picture('bode');
  await app.analyse('tower', 'time-response');
  await app.picture('step');

  expect(await app.analyse('tower', 'reduce', { Order: '10' })).toMatch(/24 states to 10/);
  await app.button('Save as a model').click();
  await app.main.getByText('10 states, 1 input, 1 output').waitFor();
  await app.item('Frequency response').click();
  await app.overlay('tower, reduced');
  await app.picture('bode');
  await app.button('Add to report').click();

  await app.openForm('tower', 'place-poles');
  await app.type('Damping of mode 1', '10');
  expect(await app.run()).toMatch(/2 poles placed and 22 kept/);
  await app.button('Add to report').click();
  await app.button('Save as a model').click();
  await app.analyse('tower, closed loop', 'modes');
  expect(
    (await app.page.locator('[data-table=modes] tbody tr').first().locator('td').allInnerTexts()).slice(1, 3),
  ).toEqual(['7.942', '10']);
  await app.item('Time response').click();
  await app.overlay('tower, closed loop');
  await app.button('Add to report').click();

  await app.button(/^Report/).click();
  const preview = app.page.frameLocator('iframe');
  await preview.getByRole('heading', { name: 'Time response compared' }).waitFor();
  const pdf = await app.download(() => app.button('Export as PDF').click());
  expect(pdf.name).toBe('Tower study.pdf');
  expect(pdf.bytes.toString('latin1').match(/\/Type \/Page\b/g).length).toBeGreaterThan(4);
  await app.button('Hz', app.page.getByRole('contentinfo')).click();
  await app.item('Reduce').click();
  const [tree, summary] = [await app.page.getByRole('treeitem').allInnerTexts(), await app.summary()];

  await app.quit();
  await app.start();
  await app.button(/^Tower study/).click();
  await eventually(() => app.page.getByRole('treeitem').allInnerTexts()).toEqual(tree);
  await app.page.getByRole('columnheader', { name: 'Frequency (Hz)' }).waitFor();
  await app.item('Reduce').click();
  await eventually(() => app.summary()).toBe(summary);
  await app.button(/^Report ?4$/).waitFor();
});
