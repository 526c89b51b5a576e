import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { API } from '../../../src-main/workbench/api';
import { Workbench } from '../../../src-main/workbench/workbench';

/** Removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'polewright-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A workbench on the built worker, in a folder of its own. */
export function startWorkbench(options = {}) {
  const folder = temporaryFolder();
  const folders = { settings: folder, projects: folder };
  const workbench = new Workbench({ workerFile: resolve('out/node/worker.js'), folders, ...options });
  onTestFinished(() => workbench.close());
  return { workbench, folder, call: (method, input = {}) => API[method](workbench, input) };
}
