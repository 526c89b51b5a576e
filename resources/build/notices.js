// Gathers the licences of the packages whose code or fonts the build copies into out/. The others bring their own.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const BUNDLED = [
  '@fontsource-variable/inter',
  '@lucide/svelte',
  'assemblyscript',
  'bits-ui',
  'chart.js',
  'chartjs-plugin-zoom',
  'emlapack',
  'katex',
  'marked',
  'svelte',
  'zod',
];
/** Only a small runtime of these is copied, and none of their compilers' dependencies. */
const COMPILERS = ['assemblyscript', 'emlapack', 'katex', 'svelte'];

const manifestOf = (name) => JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
const names = new Set([...BUNDLED, 'clsx', 'esm-env']);
for (const name of names) {
  const needed = COMPILERS.includes(name) ? [] : Object.keys(manifestOf(name).dependencies ?? {});
  needed.filter((other) => existsSync(`node_modules/${other}`)).forEach((other) => names.add(other));
}

const notices = [...names].sort().map((name) => {
  const { version, license } = manifestOf(name);
  const files = readdirSync(`node_modules/${name}`).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(`node_modules/${name}/${file}`, 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
});
// emlapack's licence file is CLAPACK's own, but lacks the notice of the Fortran run-time library inside CLAPACK.
notices.push(readFileSync('resources/package/libf2c.txt', 'utf8').trim());
mkdirSync('out/notices', { recursive: true });
writeFileSync('out/notices/NOTICES.txt', `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
