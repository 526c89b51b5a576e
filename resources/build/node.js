// Bundles what runs on plain Node. Code is split at each dynamic import, so a command loads only what it uses.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import typescript from 'typescript';
import { analysisTypes } from './library-types.js';

const LIBRARY = 'src-main/library.ts';
const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// zod is bundled because its hundred separate modules would double the start-up time.
const external = Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => name !== 'zod');

rmSync('out/node', { recursive: true, force: true });
await build({
  entryPoints: { cli: 'src-main/cli/main.ts', worker: 'src-main/jobs/worker.ts', library: LIBRARY },
  outdir: 'out/node',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external,
  logLevel: 'warning',
});
// The library's types name nothing outside its own file.
const ownTypes = typescript.transpileDeclaration(readFileSync(LIBRARY, 'utf8'), {}).outputText;
const { listAnalyses } = await import('../../out/node/library.js');
writeFileSync('out/node/library.d.ts', ownTypes + analysisTypes(await listAnalyses()));
