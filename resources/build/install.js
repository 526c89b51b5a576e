// Installs the dependencies if any is missing, or is not the version in the lock file. It uses only Node itself.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

function readJson(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

function isInstalled() {
  const { dependencies, devDependencies, optionalDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json')?.packages ?? {};
  // Only Node 20 loads the optional SQLite driver.
  const optional = process.versions.node.startsWith('20.') ? optionalDependencies : {};
  return Object.keys({ ...dependencies, ...devDependencies, ...optional }).every((name) => {
    const version = readJson(`node_modules/${name}/package.json`)?.version;
    return version && version === (locked[`node_modules/${name}`]?.version ?? version);
  });
}

// While npm itself installs or packs this package, the dependencies are its business.
if (!['prepare', 'prepack'].includes(process.env.npm_lifecycle_event) && !isInstalled()) {
  console.error('Installing the dependencies. The first time, this takes a few minutes.');
  const command = 'npm install --include=dev --no-audit --no-fund';
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
