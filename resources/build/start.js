// npm start [-- PROJECT] [--browser] [--port N]
// Opens the Electron window, or where that cannot be done, serves the same workbench to a browser.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ELECTRON = join(ROOT, 'node_modules/electron');
const DOWNLOAD_LIMIT_MS = 300_000;
/** Electron that fails sooner than this never opened its window. */
const START_UP_MS = 10_000;
const words = process.argv.slice(2).filter((word) => word !== '--browser');

/** The package downloads its runtime at first use, and then names it in path.txt. */
function electronRuntime() {
  const note = join(ELECTRON, 'path.txt');
  if (!existsSync(note)) {
    console.error("Fetching Electron's runtime.");
    spawnSync(process.execPath, [join(ELECTRON, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_LIMIT_MS });
  }
  return existsSync(note) ? join(ELECTRON, 'dist', readFileSync(note, 'utf8')) : undefined;
}

/** Gives the reason if the window could not be opened. */
async function runDesktop() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'There is no display';
  const runtime = electronRuntime();
  if (!runtime) return "Electron's runtime could not be downloaded";
  const began = Date.now();
  // An editor's terminal may set this variable, which would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const [status] = await once(spawn(runtime, [ROOT, ...words], { stdio: 'inherit', env }), 'exit').catch(() => [1]);
  if (status !== 0 && Date.now() - began < START_UP_MS) return 'Electron did not start';
  process.exit(status ?? 1);
}

process.chdir(process.env.INIT_CWD ?? '.');
if (!process.argv.includes('--browser') && !words.includes('--port'))
  console.error(`${await runDesktop()}, so the workbench is served to your browser instead.`);
process.argv = [...process.argv.slice(0, 2), 'serve', ...words];
await import('../../out/node/cli.js');
