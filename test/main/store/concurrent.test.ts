import { execFile, spawn } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { Connection } from '../../../src-main/store/connection';
import { listContents } from '../../../src-main/store/contents';
import { createProjectIfAbsent, openProjectFile } from '../../../src-main/store/project-file';
import { temporaryFolder } from '../support/fixtures';
import { oscillator } from '../support/models';

const PROCESSES = 4;

function contentsOf(path) {
  const file = new Connection(path);
  const contents = listContents(file);
  file.close();
  return contents;
}

function studyInNewFolder() {
  const folder = temporaryFolder();
  const [study, project] = ['study.json', 'new.polewright'].map((name) => join(folder, name));
  writeFileSync(study, JSON.stringify({ analysis: 'modes', model: oscillator() }));
  const run = () => promisify(execFile)(process.execPath, ['out/node/cli.js', 'run', study, '--project', project]);
  return { folder, project, run };
}

test('runs that start at once on a new project are all stored', async () => {
  const { folder, project, run } = studyInNewFolder();
  await Promise.all(Array.from({ length: PROCESSES }, run));
  expect(contentsOf(project)).toMatchObject({ models: { length: 1 }, results: { length: PROCESSES } });
  expect(readdirSync(folder).sort()).toEqual(['new.polewright', 'study.json']);
});

test('programs that race on a slow disk without hard links never replace a project', async () => {
  const outfile = 'out/racing-creator.js';
  const entryPoints = ['test/main/support/racing-creator.ts'];
  buildSync({ entryPoints, outfile, bundle: true, packages: 'external', format: 'esm', platform: 'node' });
  const children = Array.from({ length: PROCESSES }, () =>
    spawn(process.execPath, [outfile], { stdio: ['pipe', 'pipe', 'inherit'] }),
  );
  onTestFinished(() => children.forEach((child) => child.kill()));
  const outputs = children.map((child) => createInterface(child.stdout)[Symbol.asyncIterator]());
  const nextLines = () => Promise.all(outputs.map(async (lines) => (await lines.next()).value));
  await nextLines();
  for (let round = 0; round < 5; round++) {
    const folder = temporaryFolder();
    for (const child of children) child.stdin.write(`${folder}\n`);
    const reports = (await nextLines()).map((line) => JSON.parse(line));
    expect(reports.filter(({ isMaker }) => isMaker)).toHaveLength(1);
    expect(new Set(reports.map(({ own }) => own)).size).toBe(PROCESSES);
    expect(contentsOf(join(folder, 'shared.polewright')).models).toHaveLength(PROCESSES);
    expect(readdirSync(folder)).toHaveLength(PROCESSES + 1);
  }
});

test('a run outwaits a long write by another program', async () => {
  const { project, run } = studyInNewFolder();
  createProjectIfAbsent(project);
  const other = openProjectFile(project);
  other.exec('BEGIN EXCLUSIVE');
  const running = run();
  await setTimeout(5000);
  other.close();
  await running;
  expect(contentsOf(project).results).toHaveLength(1);
});

test('what a killed program left behind does not spoil the new project', () => {
  const folder = temporaryFolder();
  const path = join(folder, 'a.polewright');
  writeFileSync(`${path}.creation-lock`, '');
  writeFileSync(`${path}-journal`, 'left by a crash');
  expect([createProjectIfAbsent(path), createProjectIfAbsent(path)]).toEqual([true, false]);
  expect(readdirSync(folder)).toEqual(['a.polewright']);
});
