// Installs what is missing, then builds the named stages, or all of them. A stage whose inputs have not changed is skipped.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const STAGES = {
  wasm: { script: './wasm.js', inputs: ['resources/build/wasm.js', 'src-core/linalg/kernels'] },
  node: {
    script: './node.js',
    inputs: [
      'package.json',
      'resources/build/node.js',
      'resources/build/library-types.js',
      'resources/examples',
      'src-core',
      'src-main',
    ],
  },
  window: {
    script: './window.js',
    inputs: ['package.json', 'electron.vite.config.ts', 'src-core', 'src-main', 'src-renderer', 'docs'],
    output: 'renderer',
  },
  notices: { script: './notices.js', inputs: ['package-lock.json', 'resources/build/notices.js', 'resources/package'] },
};

function fingerprint(inputs) {
  const hash = createHash('sha256');
  const visit = (path) => {
    if (statSync(path).isDirectory()) for (const name of readdirSync(path).sort()) visit(join(path, name));
    else hash.update(path).update(readFileSync(path));
  };
  inputs.filter((path) => existsSync(path)).forEach(visit);
  return hash.digest('hex');
}

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
await import('./install.js');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STAGES)) {
  const folder = `out/${STAGES[name].output ?? name}`;
  const stamp = `${folder}/.inputs`;
  const current = fingerprint(STAGES[name].inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) continue;
  console.error(`Building ${name}`);
  await import(STAGES[name].script);
  mkdirSync(folder, { recursive: true });
  writeFileSync(stamp, current);
}
