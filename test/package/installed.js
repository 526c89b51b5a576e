// node test/package/installed.js [tarball] [git] [unpacked]
// Installs Polewright in an empty folder in each named way, and uses it there, away from the checkout's modules.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const checkout = process.cwd();
const run = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function install(folder, source) {
  writeFileSync(join(folder, 'package.json'), '{}');
  run(folder, 'npm', 'install', '--loglevel=error', source);
  const script = "import { listAnalyses } from 'polewright'; console.log((await listAnalyses())[0].id)";
  assert.equal(run(folder, process.execPath, '--input-type=module', '-e', script).trim(), 'modes');
  assert.match(run(folder, join(folder, 'node_modules/.bin/polewright'), 'list'), /margins/);
  return join(folder, 'node_modules/polewright');
}

const WAYS = {
  tarball(folder) {
    const name = run(checkout, 'npm', 'pack', '--silent', '--pack-destination', folder).trim();
    return install(folder, join(folder, name));
  },
  git: (folder) => install(folder, `git+${pathToFileURL(checkout)}`),
  /** With a placeholder for Electron's runtime, so its contents are run by this Node, which must be 22 or later. */
  unpacked(folder) {
    const runtime = join(folder, 'runtime');
    mkdirSync(runtime);
    // The marker after which Electron keeps its fuses: their version, their count and their states.
    writeFileSync(join(runtime, 'electron'), 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x0811111111');
    const settings = [`-c.electronDist=${runtime}`, `-c.directories.output=${folder}`];
    run(checkout, 'npm', 'run', '--silent', 'package', '--', '--linux', 'dir', ...settings);
    assert.match(readFileSync(join(folder, 'linux-unpacked/polewright'), 'latin1'), /01001110$/);
    return join(folder, 'linux-unpacked/resources/app');
  },
};

async function use(folder, root) {
  const cli = join(root, 'out/node/cli.js');
  const polewright = (...words) => run(folder, process.execPath, cli, ...words);
  const model = { kind: 'parametric-second-order', parameters: { k: 4 }, M: [[1]], K: [['k']] };
  const options = { study: { analysis: 'modes' }, grid: [{ parameter: 'k', values: [1, 4, 9] }] };
  writeFileSync(join(folder, 'study.json'), JSON.stringify({ analysis: 'sweep', model, options }));
  const answer = polewright('run', 'study.json', '--threads', '2', '--project', 'a.polewright');
  assert.match(answer, /3 points/);
  assert.doesNotMatch(answer, /^\s*warn/im);
  polewright('report', 'a.polewright', '--out', 'a.pdf');
  assert.equal(readFileSync(join(folder, 'a.pdf'), 'latin1').slice(0, 4), '%PDF');
  assert.ok(existsSync(join(root, 'out/notices/NOTICES.txt')));
  const server = spawn(process.execPath, [cli, 'serve', 'a.polewright'], { cwd: folder });
  try {
    const [address] = /http\S+/.exec((await once(server.stdout, 'data')).toString());
    assert.ok((await fetch(address, { redirect: 'manual' })).status < 400);
  } finally {
    server.kill();
  }
}

for (const way of process.argv.length > 2 ? process.argv.slice(2) : ['tarball', 'git']) {
  const folder = mkdtempSync(join(tmpdir(), 'polewright-installed-'));
  await use(folder, WAYS[way](folder));
  rmSync(folder, { recursive: true });
  console.log(`${way}: run, report and serve work`);
}
