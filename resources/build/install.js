// Installs the dependencies if any is missing, or is not the version in the lock file. It uses only Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** Only Node 20 loads the optional SQLite driver. */
const ON_NODE_20 = process.versions.node.startsWith('20.');
const OLD_DRIVER = 'node_modules/better-sqlite3-node20';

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
  const optional = ON_NODE_20 ? optionalDependencies : {};
  return Object.keys({ ...dependencies, ...devDependencies, ...optional }).every((name) => {
    const version = readJson(`node_modules/${name}/package.json`)?.version;
    return version && version === (locked[`node_modules/${name}`]?.version ?? version);
  });
}

function run(message, command, cwd) {
  console.error(message);
  return spawnSync(command, { cwd, shell: true, stdio: ['ignore', 2, 2] }).status === 0;
}

// From a lock file, npm starts node-gyp for better-sqlite3 13 although it is prebuilt, and fails without a compiler.
// So no script of that package runs, here or by package.json's allowScripts, and version 12 is built below instead.
const INSTALL = 'npm install --include=dev --ignore-scripts --no-audit --no-fund';

// While npm itself installs or packs this package, the dependencies are its business.
const isNpmAtWork = ['prepare', 'prepack'].includes(process.env.npm_lifecycle_event);
if (!isNpmAtWork && !isInstalled() && !run('Installing the dependencies.', INSTALL)) process.exit(1);
if (ON_NODE_20 && existsSync(OLD_DRIVER) && !existsSync(`${OLD_DRIVER}/build/Release/better_sqlite3.node`)) {
  if (!run("Preparing SQLite's driver for Node 20. This may take a few minutes.", 'npm run install', OLD_DRIVER))
    console.error('Projects will not open without it. Install Python and a C++ compiler, or use Node 22 or later.');
}
