import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createRandom } from '../../../src-core/base/random';
import { parseModel } from '../../../src-core/models/model';
import { describeModel } from '../../../src-main/jobs/tasks/models';
import { Connection } from '../../../src-main/store/connection';
import { listContents } from '../../../src-main/store/contents';
import { addModel } from '../../../src-main/store/models';
import { createProjectFile } from '../../../src-main/store/project-file';
import { startWorkbench, temporaryFolder } from '../support/fixtures';
import { oscillator, tower } from '../support/models';

const KILLS = Number(process.env.KILLS ?? 6);
const NOBODY = 65534;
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

/** Runs a study on the command line, under a limit on the size of files, in blocks. */
function runStudyFile(folder, flags, blocks = 'unlimited') {
  const study = join(folder, 'study.json');
  writeFileSync(study, JSON.stringify({ analysis: 'modes', model: tower(60) }));
  const words = [process.execPath, 'out/node/cli.js', 'run', study, ...flags];
  return spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...words], { encoding: 'utf8' });
}

describe.skipIf(process.platform === 'win32')('on a real file system', () => {
  test.each([
    ['--export', 'modes.json'],
    ['--report', 'modes.html'],
  ])('%s that runs out of room leaves the old file', (flag, name) => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, name), 'old');
    const { status, stderr } = runStudyFile(folder, [flag, join(folder, name)], '1');
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${name}: it would be too large for the disk`)]);
    expect([readFileSync(join(folder, name), 'utf8'), readdirSync(folder).length]).toEqual(['old', 2]);
  });

  test('a write that fails half way leaves the project as it was', () => {
    const { folder, path } = newProject();
    const before = readFileSync(path);
    const { status, stderr } = runStudyFile(folder, ['--project', path], String(before.length / 512 + 16));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/disk .* is full.*unchanged/)]);
    expect([readFileSync(path).equals(before), readdirSync(folder).length]).toEqual([true, 2]);
  });

  test.each([0o666, 0o444])('a read-only folder is named, and its project of mode %i can still be read', (mode) => {
    const { folder, path } = newProject();
    const before = readFileSync(path);
    chmodSync(path, mode);
    chmodSync(folder, 0o555);
    // The superuser may write anywhere.
    const user = process.geteuid();
    process.seteuid(user || NOBODY);
    try {
      const file = open(path);
      expect(() => add(file)).toThrow(/cannot be written to. Save a copy elsewhere/);
      expect(listContents(file).models).toEqual([]);
      expect(() => file.copyTo(join(folder, 'b.polewright'))).toThrow(/b.polewright: permission is denied/);
      expect(() => createProjectFile(path)).toThrow(/permission is denied/);
    } finally {
      process.seteuid(user);
      chmodSync(folder, 0o755);
    }
    expect([readFileSync(path).equals(before), readdirSync(folder).length]).toEqual([true, 1]);
  });

  test('two processes take turns, and one that is kept waiting says so', () => {
    const { folder, path } = newProject();
    const [file, size] = [open(path), statSync(path).size];
    const { status, stderr } = file.transaction(() => runStudyFile(folder, ['--project', path]));
    expect([status, stderr, statSync(path).size]).toEqual([
      2,
      expect.stringMatching(/Another program is writing/),
      size,
    ]);
    add(file);
    expect(runStudyFile(folder, ['--project', path]).status).toBe(0);
    expect(listContents(file)).toMatchObject({ models: { length: 2 }, results: { length: 1 } });
  });
});

test("a project that takes another's place does not inherit its journal", () => {
  const { folder, path } = newProject();
  writeFileSync(`${path}-journal`, 'left by a crash');
  createProjectFile(path);
  expect(readdirSync(folder)).toEqual(['a.polewright']);
});
