import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Connection } from '../../../src-main/store/connection';
import { listContents } from '../../../src-main/store/contents';
import { temporaryFolder } from '../support/fixtures';
import { oscillator } from '../support/models';

const MODES = { analysis: 'modes', model: oscillator() };

function inFolder(files = {}) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  const cli = (line) =>
    spawnSync(process.execPath, [resolve('out/node/cli.js'), ...line.split(' ')], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1e9,
    });
  return { folder, cli, read: (name) => readFileSync(join(folder, name), 'latin1') };
}

test('a study prints readable tables, or JSON', () => {
  const { cli } = inFolder({ 'study.json': MODES });
  const readable = cli('run study.json');
  expect(readable).toMatchObject({ status: 0, stderr: '' });
  expect(readable.stdout).toMatch(/Frequency \(rad\/s\) +Damping \(%\)[^]*\n +1 +2 +10 [^]*Checks\n +pass/);
  expect(JSON.parse(cli('run study.json --json').stdout).result.dampingRatios[0]).toBeCloseTo(0.1, 12);
});

test('megabytes of JSON arrive whole through a pipe', () => {
  const options = { range: [0.1, 10], count: 100_000 };
  const { cli } = inFolder({ 'long.json': { ...MODES, analysis: 'frequency-response', options } });
  expect(JSON.parse(cli('run long.json --json').stdout).result.frequencies).toHaveLength(100_000);
});

test.each([
  ['run misspelt.json', /"cuont" is unknown. Did you mean "count"/],
  ['run size.json', /B has the wrong size/],
  ['run cut.json', /cut\.json/],
  ['run absent.json', /absent\.json/],
  ['run study.json --projet p', /Did you mean --project/],
  ['run study.json --report out.txt', /names no format/],
  ['run study.json --export study.json', /named twice/],
  ['run study.json --project nowhere/p.polewright', /folder does not exist/],
  ['run study.json --project cut.json', /not a Polewright project/],
  ['run misspelt.json --project new.polewright', /cuont/],
  ['describe mode', /Did you mean "modes"/],
])('"%s" is refused with exit 2, and writes nothing', (line, message) => {
  const files = {
    'study.json': MODES,
    'misspelt.json': { ...MODES, options: { cuont: 1 } },
    'size.json': { ...MODES, model: { ...oscillator(), B: [[1]] } },
    'cut.json': '{"analysis": "mo',
  };
  const { cli, folder } = inFolder(files);
  const [plain, json] = [cli(line), cli(`${line} --json`)];
  expect([plain.status, json.status, plain.stdout]).toEqual([2, 2, '']);
  expect(plain.stderr).toMatch(message);
  expect(JSON.parse(json.stdout).error.message).toMatch(message);
  expect(readdirSync(folder).sort()).toEqual(Object.keys(files).sort());
});

test('studies gather in a project, which then gives a report', () => {
  const { cli, folder, read } = inFolder({
    'rig.json': MODES,
    'step.json': { ...MODES, analysis: 'time-response', title: 'Step' },
  });
  expect(cli('run rig.json --project p.polewright --report one.pdf --export modes.json').stdout).toMatch(
    /Wrote one.pdf/,
  );
  expect(cli('run step.json --json --project p.polewright').status).toBe(0);
  expect(read('one.pdf')).toMatch(/^%PDF/);
  expect(JSON.parse(read('modes.json')).naturalFrequencies[0]).toBeCloseTo(2);
  const file = new Connection(join(folder, 'p.polewright'));
  expect(listContents(file)).toMatchObject({
    models: [{ name: 'rig' }],
    results: [{ name: 'Modes' }, { name: 'Step' }],
  });
  file.close();
  for (const name of ['all.html', 'all.docx']) expect(cli(`report p.polewright --out ${name}`).status).toBe(0);
  expect(read('all.html')).toMatch(/Modes<\/h2>[^]*Step<\/h2>/);
  expect(read('all.docx')).toMatch(/^PK/);
});

test('inspect asks about an ambiguous table, and takes the answer as a flag', () => {
  const { cli } = inFolder({ 'K.txt': '1,234\t0\n0\t1,234\n' });
  expect(cli('inspect K.txt')).toMatchObject({ status: 2, stderr: expect.stringMatching(/ambiguous.*--decimal/) });
  expect(JSON.parse(cli('inspect K.txt --json --decimal comma').stdout).variables.K[0]).toEqual([1.234, 0]);
  expect(cli('inspect K.txt --decimal point').stdout).toMatch(/K +2 × 2 +2 +dense/);
});

test('list and describe come from the declarations', () => {
  const { cli } = inFolder();
  expect(cli('list').stdout).toMatch(/How does it behave\?\n +modes /);
  expect(cli('describe modes').stdout).toMatch(/count \(integer\)[^]*method \(choice; default "auto"\)/);
  expect(cli('describe second-order').stdout).toMatch(/M \(matrix; required\)/);
  expect(cli('--help').status).toBe(0);
});
