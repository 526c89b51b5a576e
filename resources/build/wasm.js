// Prepares the WebAssembly modules in out/wasm.
import asc from 'assemblyscript/asc';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** emlapack imports a memory fixed at 256 pages. Raise the maximum to 32,767 pages, just under 2 GiB. */
function withGrowingMemory(module) {
  const fixed = Buffer.from([...Buffer.from('\x06memory'), 2, 1, 0x80, 0x02, 0x80, 0x02]);
  const at = module.indexOf(fixed);
  if (at < 0) throw new Error('emlapack.wasm does not have the expected memory import');
  // A minimum of one page frees the byte that the larger maximum needs, so no section changes its length.
  module.set([0x01, 0xff, 0xff, 0x01], at + fixed.length - 4);
  return module;
}

/** Compiles one entry of the kernels. They use no run-time library, and work in a memory that the host gives them. */
async function compile(entry) {
  let binary;
  const flags = '--outFile module -O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory';
  const { error, stderr } = await asc.main([`src-core/linalg/kernels/assembly/${entry}.ts`, ...flags.split(' ')], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  return binary;
}

mkdirSync('out/wasm', { recursive: true });
const emlapack = createRequire(import.meta.url).resolve('emlapack/emlapack.wasm');
writeFileSync('out/wasm/lapack.wasm', withGrowingMemory(readFileSync(emlapack)));
writeFileSync('out/wasm/kernels.wasm', await compile('kernels'));
