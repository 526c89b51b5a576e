// npm run bench [-- WORDS] [--large] [--backend embedded|native] [--no-peers]
// Measures the rows whose area and name hold all the words, prints a table and writes out/bench/results.json.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { large: { type: 'boolean' }, backend: { type: 'string' }, 'no-peers': { type: 'boolean' } },
});
const backends = flags.backend ? [flags.backend] : ['embedded', 'native'];
const WIDTHS = [58, 9, 8, 7, 6, 8];

async function bundle(area) {
  const contents = `import { rows } from './${area}.bench'; import { serve } from './harness/measure'; await serve(rows);`;
  const outfile = `out/bench/${area}.js`;
  await build({
    stdin: { contents, resolveDir: 'test/bench' },
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
  });
  return outfile;
}

function ask(program, task, index = 0, backend = 'embedded') {
  const threads = { OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1', VECLIB_MAXIMUM_THREADS: '1' };
  const env = { ...process.env, ...threads, POLEWRIGHT_LAPACK: backend };
  const { status, stdout } = spawnSync(process.execPath, [program, task, index], {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return status === 0 ? JSON.parse(stdout.split('\n').at(-1)) : { failed: true };
}

/** Each limit that applies, and whether it was met. A ratio without its peer is not judged. */
function judge(target = {}, backend, measured) {
  return Object.entries(target).flatMap(([quantity, limits]) => {
    const limit = typeof limits === 'number' ? limits : limits[backend];
    return limit === undefined || measured[quantity] === undefined
      ? []
      : [{ quantity, limit, met: Number(measured[quantity]) <= limit }];
  });
}

function printLine(cells) {
  console.log(
    cells
      .map((cell = '', k) => (k < 2 ? cell.padEnd(WIDTHS[k]) : cell.padStart(WIDTHS[k] ?? 0)))
      .join('  ')
      .trimEnd(),
  );
}

function print(name, who, { failed, skipped, seconds, ratio, megabytes, error, targets = [] }) {
  if (failed) process.exitCode = 1;
  const verdicts = targets.map(({ quantity, limit, met }) => `${quantity} ≤ ${limit}${met ? '' : ' MISSED'}`);
  const note = failed ? 'FAILED' : skipped ? `skipped: ${skipped}` : verdicts.join(', ');
  const errorText = error === undefined || error === null ? '' : Number(error).toExponential(0);
  printLine([name, who, seconds?.toFixed(3), ratio?.toFixed(2), megabytes?.toFixed(0), errorText, note]);
}

const results = [];
mkdirSync('out/bench', { recursive: true });
printLine(['work', 'run by', 'seconds', 'ratio', 'MB', 'error', 'targets']);
for (const file of readdirSync('test/bench').filter((name) => name.endsWith('.bench.ts'))) {
  const area = file.replace('.bench.ts', '');
  const program = await bundle(area);
  const rows = ask(program, 'list');
  if (rows.failed) {
    print(area, '', rows);
    continue;
  }
  const asked = rows.filter(
    ({ name, large }) =>
      (flags.large || !large) && words.every((word) => `${area} ${name}`.toLowerCase().includes(word.toLowerCase())),
  );
  for (const [index, row] of rows.entries()) {
    if (!asked.some((other) => other === row || other.peer?.row === row.name)) continue;
    const name = `${area}: ${row.name}`;
    const missing = row.needs?.find((path) => !existsSync(path));
    if (missing) {
      print(name, '', { skipped: `no ${missing}` });
      continue;
    }
    const result = { area, name: row.name };
    if (row.peer?.language && !flags['no-peers']) {
      result.peer = { name: row.peer.name, ...ask(program, 'peer', index) };
      print(name, row.peer.name, result.peer);
    }
    const earlier = results.find((other) => other.area === area && other.name === row.peer?.row);
    for (const backend of backends) {
      const measured = ask(program, 'measure', index, backend);
      const reference = (earlier?.[backend] ?? result.peer)?.seconds;
      if (reference && measured.seconds) measured.ratio = measured.seconds / reference;
      result[backend] = { ...measured, targets: judge(row.target, backend, measured) };
      print(result.peer || backend !== backends[0] ? '' : name, backend, result[backend]);
    }
    results.push(result);
  }
}
const machine = { processor: cpus()[0].model, cores: cpus().length, platform: process.platform, node: process.version };
writeFileSync('out/bench/results.json', JSON.stringify({ machine, results }, null, 2));
