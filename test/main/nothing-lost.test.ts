import { buildSync } from 'esbuild';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { createRandom } from '../../src-core/numerics/random';
import { describeModel } from '../../src-main/jobs/tasks/models';
import { parseModel } from '../../src-core/models/model';
import { Connection } from '../../src-main/store/connection';
import { listContents } from '../../src-main/store/contents';
import { addModel } from '../../src-main/store/models';
import { createProjectFile } from '../../src-main/store/project-file';
import { startWorkbench, temporaryFolder } from './support/fixtures';
import { oscillator, tower } from './support/models';

const KILLS = Number(process.env.KILLS ?? 6);
const add = (file, model = oscillator()) => addModel(file, 'Plant', describeModel(parseModel(model)), 'Typed');

function newProject() {
  const folder = temporaryFolder();
  const path = join(folder, 'a.polewright');
  createProjectFile(path);
  return { folder, path };
}

function open(path) {
  const file = new Connection(path);
  onTestFinished(() => file.close());
  return file;
}

test('a killed process loses nothing that it acknowledged', { timeout: KILLS * 20_000 }, async () => {
  const outfile = 'out/busy-workbench.js';
  const entryPoints = ['test/main/support/busy-workbench.ts'];
  buildSync({ entryPoints, outfile, bundle: true, packages: 'external', format: 'esm', platform: 'node' });
  const random = createRandom();
  const { workbench, call } = startWorkbench();
  for (let kill = 0; kill < KILLS; kill++) {
    const { path } = newProject();
    const child = spawn(process.execPath, [outfile, path], { stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(child, 'close');
    let printed = '';
    child.stdout.on('data', (text) => (printed += text));
    await once(child.stdout, 'data');
    await setTimeout(random.integer(400));
    child.kill('SIGKILL');
    await closed;
    workbench.open(path);
    expect(workbench.file.all('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
    for (const line of printed.trim().split('\n')) expect(await call(...JSON.parse(line))).toBeDefined();
    await call('closeProject');
  }
});

test('a full disk is named, and leaves the project as it was', () => {
  const { path } = newProject();
  const [file, before] = [open(path), readFileSync(path)];
  file.all(`PRAGMA max_page_count = ${before.length / 4096}`);
  expect(() => add(file, tower(60))).toThrow(/disk .* is full.*unchanged/);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test.skipIf(process.platform === 'win32')('an export that runs out of room leaves the old file', () => {
  const folder = temporaryFolder();
  const [study, target] = [join(folder, 'study.json'), join(folder, 'modes.json')];
  writeFileSync(study, JSON.stringify({ analysis: 'modes', model: tower(30) }));
  writeFileSync(target, 'old');
  const words = [process.execPath, 'out/node/cli.js', 'run', study, '--export', target];
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...words], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/modes\.json/)]);
  expect([readFileSync(target, 'utf8'), readdirSync(folder).length]).toEqual(['old', 2]);
});

// The superuser may write anywhere.
test.skipIf(!process.getuid?.())('a read-only folder is named, and its project can still be read', () => {
  const { folder, path } = newProject();
  const file = open(path);
  chmodSync(folder, 0o555);
  onTestFinished(() => chmodSync(folder, 0o755));
  expect(() => add(file)).toThrow(/cannot be written to/);
  expect(listContents(file).models).toEqual([]);
});

test('two writers take turns, and one that is kept waiting says so', () => {
  const { path } = newProject();
  const [first, second] = [open(path), open(path)];
  const size = statSync(path).size;
  first.transaction(() => expect(() => add(second)).toThrow(/Another program is writing/));
  expect(statSync(path).size).toBe(size);
  expect(add(first)).not.toBe(add(second));
  expect(listContents(first).models).toHaveLength(2);
});
