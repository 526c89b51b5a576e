import axe from 'axe-core';
import { expect } from 'vitest';
import { tower } from '../main/support/models';
import { browserTest, eventually, matFile } from './support/suite';

browserTest('axe-core finds no serious violation on any screen, in either theme', async (app) => {
  const { page } = app;
  const found = [];
  await page.evaluate(axe.source);
  async function audit(screen) {
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
      // Only colours differ between the themes. The report's frame runs no script, so axe cannot enter it.
      const options = {
        iframes: false,
        resultTypes: ['violations'],
        ...(colorScheme === 'dark' && { runOnly: ['color-contrast'] }),
      };
      const { violations } = await page.evaluate((given) => window.axe.run(given), options);
      for (const { id, impact, nodes } of violations)
        if (impact === 'serious' || impact === 'critical')
          found.push(`${screen}, ${colorScheme}: ${id} at ${nodes[0].html}`);
    }
  }

  await audit('start page');
  await app.beginImport(await matFile('tower.mat', tower(8)));
  await app.dialog.getByText('16 states').waitFor();
  await audit('import');
  await app.finishImport();
  await page.getByRole('grid').waitFor();
  await audit('model');
  await app.analyse('tower', 'modes');
  await audit('modes');
  await app.analyse('tower', 'place-poles');
  await app.button('Add to report').click();
  await app.button('Export').click();
  await audit('placement, with a menu');
  await page.keyboard.press('Escape');
  await app.button('Save as a model').click();
  await app.item('Modes').click();
  await app.overlay('tower, closed loop');
  await audit('comparison');
  await app.button(/^Report/).click();
  await page.locator('iframe').waitFor();
  await audit('report');
  await page.keyboard.press('Control+k');
  await audit('palette');
  await page.keyboard.press('Escape');
  await app.dialog.waitFor({ state: 'detached' });
  await page.keyboard.press('F1');
  await app.button('Place poles', app.dialog).click();
  await app.dialog.locator('.katex').first().waitFor();
  await audit('help');
  expect(found).toEqual([]);
});

browserTest('a study runs by the keyboard alone, and panes keep their width', async (app) => {
  const { page } = app;
  const command = async (words, then) => {
    await page.keyboard.press('Control+k');
    await page.keyboard.type(`${words}\n`);
    await then.waitFor();
  };
  await command('new model', page.locator('[data-kind]').first());
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await page.getByRole('grid').waitFor();
  await command('modes analyse', app.field('Number of modes'));
  await page.keyboard.press('Control+Enter');
  expect(await app.summary()).toContain('2 rad/s');
  await page.keyboard.press('Alt+w');
  await page.getByRole('grid').waitFor();

  const edge = page.getByRole('separator', { name: 'Width of the left pane' });
  await edge.press('ArrowRight');
  const width = await edge.getAttribute('aria-valuenow');
  await page.reload();
  await eventually(() => edge.getAttribute('aria-valuenow')).toBe(width);
  expect(width).toBe('266');
});
