/** The window in Chromium, through the server. A row's time is that of the whole action, as the user waits for it. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { suggestOptions } from '../../src-core/analyses/study';
import { checkModel } from '../../src-main/jobs/tasks/models';
import { runForProject } from '../../src-main/jobs/tasks/studies';
import { Connection } from '../../src-main/store/connection';
import { addModel } from '../../src-main/store/models';
import { createProjectFile } from '../../src-main/store/project-file';
import { addResult } from '../../src-main/store/results';
import { App } from '../e2e/support/app';
import { findChromium, launchChromium } from '../e2e/support/browser';
import { oscillator, SLOW_STUDY, tower } from '../main/support/models';
import type { Row } from './harness/row';

const WINDOW = { clock: 'wall', needs: [findChromium() ?? 'Chromium', 'out/renderer/index.html'] } as const;

/** Starts the application beside a project "Bench" that holds copies of one model, each with copies of one result. */
async function start(given, analysis, { options, models = 1, results = 1 } = {}) {
  const home = mkdtempSync(join(tmpdir(), 'polewright-bench-'));
  const checked = checkModel({ model: given });
  options ??= await suggestOptions(analysis, checked.model);
  const run = { ...(await runForProject({ analysis, model: checked.model, options, seed: 1 }, () => {})), options };
  createProjectFile(join(home, 'Bench.polewright'));
  const file = new Connection(join(home, 'Bench.polewright'));
  file.transaction(() => {
    for (let m = 1; m <= models; m++) {
      const model = addModel(file, `Model ${m}`, checked, 'Created');
      for (let r = 1; r <= results; r++) addResult(file, `Result ${r}`, { model, revision: 1, inputs: [] }, run);
    }
  });
  file.close();
  const app = await new App(await launchChromium(), home).start();
  process.on('exit', () => (app.server.stop(), rmSync(home, { recursive: true, force: true })));
  return app;
}

/** Timed inside the page, since the driver's own delays are as long as what is measured. */
async function inPage(app, action, argument = undefined) {
  await app.page.evaluate(() => {
    window.frame = () => new Promise(requestAnimationFrame);
    window.until = async (holds) => {
      while (!holds()) await window.frame();
    };
  });
  return () => app.page.evaluate(action, argument);
}

async function openProject(app) {
  await app.button(/^Bench/).click();
  await app.page.locator('canvas[width]').first().waitFor();
}

const opening: Row = {
  ...WINDOW,
  name: 'open 200 models and 2,000 results, to the first figure',
  async prepare() {
    const app = await start(tower(12), 'frequency-response', { models: 200, results: 10 });
    const run = await inPage(app, async () => {
      document.querySelector('[title$="Bench.polewright"]').click();
      const drawn = document.querySelector('canvas[width]');
      await until(() => ![null, drawn].includes(document.querySelector('canvas[width]')));
      const rows = document.querySelectorAll('[role=treeitem][aria-level="1"]').length;
      // Back to the start page for the next run, which is timed too.
      dispatchEvent(new KeyboardEvent('keydown', { key: 'k', ctrlKey: true }));
      await frame();
      [...document.querySelectorAll('[role=option]')]
        .find((option) => option.innerText.includes('Close project'))
        .click();
      await until(() => document.querySelector('[title$="Bench.polewright"]'));
      return rows;
    });
    return { run, error: (rows) => Math.abs(rows - 200) };
  },
  target: { seconds: 1, error: 0 },
};

const zooming: Row = {
  ...WINDOW,
  name: '20 steps of zoom on 100,000 points, a frame each',
  async prepare() {
    const app = await start(oscillator(), 'frequency-response', { options: { range: [0.01, 100], count: 100_000 } });
    await openProject(app);
    const run = await inPage(app, async () => {
      const canvas = document.querySelector('canvas');
      const { x, y } = canvas.getBoundingClientRect();
      const before = canvas.toDataURL();
      const turn = { clientX: x + 350, clientY: y + 80, ctrlKey: true, cancelable: true };
      window.inward = !window.inward;
      for (let step = 0; step < 20; step++) {
        canvas.dispatchEvent(new WheelEvent('wheel', { ...turn, deltaY: window.inward ? -100 : 100 }));
        await frame();
      }
      return canvas.toDataURL() !== before;
    });
    return { run, error: (moved) => Number(!moved) };
  },
  // 30 frames a second.
  target: { seconds: 20 / 30, error: 0 },
};

const duringJob: Row = {
  ...WINDOW,
  name: '60 frames during a job (error: longest gap, s)',
  async prepare() {
    const app = await start(SLOW_STUDY.model, 'frequency-response', { options: { ...SLOW_STUDY.options, count: 10 } });
    await openProject(app);
    await app.type('Number of frequencies', String(SLOW_STUDY.options.count));
    await app.button('Run again').click();
    const run = await inPage(app, async () => {
      let [last, longest] = [performance.now(), 0];
      for (let count = 0; count < 60; count++) {
        await frame();
        [last, longest] = [performance.now(), Math.max(longest, performance.now() - last)];
      }
      return document.querySelector('footer progress') ? longest / 1000 : Infinity;
    });
    return { run, error: (longest) => longest };
  },
  target: { error: 0.1 },
};

/** `act` changes the option through the figure; the time runs until the sentence and the figures have followed. */
const following = (name, analysis, act): Row => ({
  ...WINDOW,
  name: `figures follow ${name}, 50 states`,
  async prepare() {
    const app = await start(tower(25), analysis);
    await openProject(app);
    const step = await inPage(
      app,
      async (kind) => {
        const sentence = () => document.querySelector('[data-summary]').innerText;
        const before = sentence();
        const turn = (window.turns = (window.turns ?? 0) + 1);
        if (kind === 'pole') {
          const key = { key: turn % 2 ? 'ArrowLeft' : 'ArrowRight', bubbles: true };
          document.querySelector('[data-handle]').dispatchEvent(new KeyboardEvent('keydown', key));
        } else {
          const canvas = document.querySelector('[data-figure=hankel] canvas');
          const { x, y } = canvas.getBoundingClientRect();
          const place = { clientX: x + (turn % 2 ? 130 : 160), clientY: y + 150, bubbles: true };
          for (const type of ['pointerdown', 'pointerup']) canvas.dispatchEvent(new PointerEvent(type, place));
        }
        await until(() => sentence() !== before);
      },
      act,
    );
    // A drag is under way, so the worker has its code loaded.
    for (let count = 0; count < 5; count++) await step();
    return { run: step, error: () => app.errors.length };
  },
  target: { seconds: 0.1, error: 0 },
});

export const rows: Row[] = [
  opening,
  zooming,
  duringJob,
  following('a moved pole', 'place-poles', 'pole'),
  following('the order on the Hankel chart', 'reduce', 'order'),
];
