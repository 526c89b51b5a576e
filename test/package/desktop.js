// The real Electron window opens a project from the command line and runs an analysis in it. It needs a display.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron as electron } from 'playwright-core';

const folder = mkdtempSync(join(tmpdir(), 'polewright-desktop-'));
const [study, project] = ['study.json', 'Smoke.polewright'].map((name) => join(folder, name));
const model = { kind: 'transfer-function', num: [2], den: [1, 3, 2, 0] };
writeFileSync(study, JSON.stringify({ analysis: 'margins', title: 'Smoke margins', model }));
execFileSync(process.execPath, ['out/node/cli.js', 'run', study, '--project', project]);

const application = await electron.launch({ args: ['.', project], env: { ...process.env, POLEWRIGHT_HOME: folder } });
try {
  const page = await application.firstWindow();
  await page.getByText('Smoke margins').first().click();
  await page.getByRole('button', { name: 'Run as new' }).click();
  await page.getByRole('treeitem').nth(2).waitFor();
  await page.locator('canvas').first().waitFor();
  console.log('The window opened a project, ran a study and drew it.');
} finally {
  await application.close();
}
