import { expect, test } from 'vitest';
import * as gallery from '../../resources/examples/gallery';
import { ANALYSIS_IDS } from '../../src-core/analyses/catalogue';
import { browserTest, eventually } from './support/suite';

const EXAMPLES = Object.values(gallery);
const firstExampleOf = (analysis) => EXAMPLES.find(({ steps }) => steps.some((step) => step.analysis === analysis));

test('every analysis occurs in an example', () => {
  expect(ANALYSIS_IDS.filter((id) => !firstExampleOf(id))).toEqual([]);
});

for (const example of EXAMPLES) {
  const steps = ANALYSIS_IDS.filter((id) => firstExampleOf(id) === example).map((id) =>
    example.steps.find(({ analysis }) => analysis === id),
  );
  if (steps.length === 0) continue;

  browserTest(
    `${example.title}: ${steps.map(({ analysis }) => analysis).join(', ')} run from their forms into a report`,
    async (app) => {
      const { page } = app;
      await app.openExample(example.title);
      for (const [done, { name, analysis }] of steps.entries()) {
        await app.item(name).and(page.locator('.result')).first().click();
        await eventually(() => app.main.getByLabel('Name').inputValue()).toBe(name);
        await app.button('All analyses').click();
        await page.locator(`[data-analysis="${analysis}"]`).click();
        await app.pane.getByRole('progressbar').waitFor({ state: 'detached' });
        // Advanced fields must show too.
        for (const fold of await app.pane.locator('summary').all()) await fold.click();
        expect(await app.run(), analysis).not.toMatch(/undefined|NaN|^$/);
        for (const canvas of await page.locator('figure canvas').all()) {
          await canvas.evaluate((element) => element.scrollIntoView());
          await canvas.and(page.locator('[width]')).waitFor();
        }
        await app.button('Add to report').click();
        await app.button(new RegExp(`^Report ?${done + 1}$`)).waitFor();
      }
      await app.button(/^Report ?\d+$/).click();
      await eventually(() => page.frameLocator('iframe').locator('p.lead').count()).toBe(steps.length);
    },
  );
}
