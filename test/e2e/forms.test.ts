import { expect } from 'vitest';
import { describeKinds } from '../../src-core/models/model';
import { oscillator } from '../main/support/models';
import { browserTest, eventually, importModel } from './support/suite';

async function copiedStudy(app) {
  await app.choose('Export', 'Copy as a study file');
  await app.page.getByText('Copied the study.').waitFor();
  await app.button('Dismiss').last().click();
  return JSON.parse(await app.page.evaluate(() => navigator.clipboard.readText()));
}

browserTest('forms take MATLAB syntax, Hz, poles and project values, and show errors in place', async (app) => {
  const errorOf = (path) => app.page.locator(`[data-field="${path}"]`).getByRole('alert').innerText();
  await importModel(app, 'plant', oscillator());
  await app.button('Hz').click();
  await app.openForm('plant', 'frequency-response');
  await app.type('Range', '1 2 3');
  expect(await errorOf('options.range')).toMatch(/Two numbers/);
  await app.type('Range', '0.1 to 10');
  await app.type('Number of frequencies', '-5');
  await app.button('Run').click();
  expect(await errorOf('options.count')).toMatch(/"count" must be/);
  // The shortcut must take what is still being typed.
  await app.field('Number of frequencies').fill('2^5');
  await app.page.keyboard.press('Control+Enter');
  await app.summary();
  expect((await copiedStudy(app)).options).toEqual({ range: [0.2 * Math.PI, 20 * Math.PI], count: 32 });

  await app.openForm('plant', 'place-poles');
  await app.button('As lists of poles').click();
  await app.type('Wanted poles', '-2+3i, -2-3i');
  await app.button('Frequency, damping').last().click();
  expect(await app.field('Damping of pole 1').inputValue()).toBe('55.47');
  await app.run();
  expect((await copiedStudy(app)).options.poles).toEqual({ re: [-2, -2], im: [3, -3] });

  await app.openForm('plant', 'time-response');
  await app.field('Signal').selectOption('initial');
  await app.button('Take Initial state from the project').click();
  await app.dialog.getByRole('option', { name: /^gain/ }).click();
  await eventually(async () => (await app.field('Initial state').inputValue()).split(',').map(Number)).toEqual([
    expect.closeTo(9),
    expect.closeTo(3.6),
  ]);
  await app.run();

  await app.newModel('transfer-function');
  await app.openForm('plant', 'connect');
  await app.field('With').selectOption('Transfer function');
  await app.run();
  await app.item('Transfer function').click();
  await app.type('Numerator', '[1 2]');
  await app.button('Save as revision 2').click();
  await app.item('Connect').getByText('stale').waitFor();
});

browserTest('the grid takes a paste and grows; a wrong size is refused in place', async (app) => {
  const { page } = app;
  await importModel(app, 'plant', oscillator());
  await page.evaluate(() => navigator.clipboard.writeText('0\t1\t0\n0\t0\t1\n-6\t-11\t-6'));
  await page.getByRole('gridcell').first().click();
  await page.keyboard.press('Control+v');
  await app.button('Save as revision 2').click();
  await app.main.getByRole('alert').getByText('B has the wrong size').waitFor();
  await app.button('Text').click();
  await app.type('B', '[0; 0; 1]');
  await app.button(/^C /).click();
  await app.type('Columns of C', '3');
  await page.keyboard.press('Control+s');
  await app.main.getByText('3 states, 1 input, 1 output · revision 2').waitFor();
  expect(await app.analyse('plant', 'modes')).toContain('3 modes; the lowest is at 1 rad/s');
});

browserTest('a sparse matrix of 200,000 rows shows its pattern, and scrolls to its last entry', async (app) => {
  const n = 200_000;
  await importModel(app, 'wide', { kind: 'matrix', A: { rows: n, cols: n, i: [0, n - 1], j: [0, n - 1], v: [1, 42] } });
  await app.page.getByRole('img', { name: 'Where A has nonzero entries' }).waitFor();
  await app.button('Grid').click();
  await app.page.getByRole('grid').evaluate((grid) => grid.scrollTo(1e9, 1e9));
  await app.page.getByRole('gridcell', { name: '42' }).waitFor();
  expect(await app.page.getByRole('gridcell').count()).toBeLessThan(200);
});

browserTest('every kind of model has an editor that shows all its fields', async (app) => {
  await app.newProject('Kinds');
  for (const { kind, title, fields } of describeKinds()) {
    await app.newModel(kind);
    await eventually(() => app.field('Name').first().inputValue()).toBe(title);
    await app.main.locator('section').first().waitFor();
    if (fields.some(({ advanced, control }) => advanced && control !== 'matrix'))
      await app.main
        .getByText(/^Advanced/)
        .first()
        .click();
    for (const { name, label, control } of fields.filter(({ when }) => !when)) {
      if (control === 'matrix') await app.main.locator('.chip').getByText(label, { exact: true }).waitFor();
      else await app.main.locator(`[data-field="model.${name}"]`).waitFor();
    }
    expect(await app.main.getByRole('alert').count(), kind).toBe(0);
  }
  const tabs = app.page.getByRole('navigation', { name: 'Tabs' }).locator('.clip');
  expect(await tabs.count()).toBe(describeKinds().length);
  await app.choose('All tabs', 'Close the other tabs');
  await eventually(() => tabs.count()).toBe(1);
});
