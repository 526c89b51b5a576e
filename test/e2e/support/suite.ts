import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { exportData } from '../../../src-core/formats/export';
import { parseModel } from '../../../src-core/models/model';
import { App } from './app';
import { findChromium, launchChromium } from './browser';

const NO_BROWSER = 'no Chromium was found. Install one, or set POLEWRIGHT_CHROMIUM to its path';
let browser: ReturnType<typeof launchChromium> | undefined;
afterAll(async () => (await browser)?.close());

/** A test on a freshly started application. Any console error fails it. Without a browser it fails in CI only. */
export function browserTest(name: string, body: (app: App) => Promise<void>, timeout = 300_000) {
  test(name, { timeout }, async ({ skip }) => {
    if (!findChromium()) {
      if (process.env.CI === 'true' || process.env.CI === '1')
        throw new Error(`This test must run in CI, but ${NO_BROWSER}.`);
      process.stderr.write(`Skipped the browser test "${name}": ${NO_BROWSER}.\n`);
      skip();
    }
    const app = new App(await (browser ??= launchChromium()), mkdtempSync(join(tmpdir(), 'polewright-e2e-')));
    try {
      await body(await app.start());
    } catch (error) {
      await app.page?.screenshot({ path: 'out/failed-browser-test.png' });
      if (app.errors.length > 0) console.error(app.errors);
      throw error;
    } finally {
      await app.quit();
      rmSync(app.home, { recursive: true, force: true });
    }
    expect(app.errors).toEqual([]);
  });
}

/** Polls for as long as a slow machine may need. */
export const eventually = (read) => expect.poll(read, { timeout: 45_000 });

export const textFile = (name: string, text: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

export async function matFile(name: string, model) {
  const [{ bytes }] = await exportData({ ...parseModel(model), kind: undefined }, name);
  return { name, mimeType: 'application/octet-stream', buffer: Buffer.from(bytes) };
}

export async function importModel(app: App, name: string, model) {
  await app.beginImport(await matFile(`${name}.mat`, model));
  await app.finishImport();
}
