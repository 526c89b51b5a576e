// Prepares the WebAssembly modules in out/wasm.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

/** emlapack imports a memory fixed at 256 pages. Make it shared, with a maximum of 32,767 pages (just under 2 GiB). */
function withGrowingMemory(module) {
  const fixed = Buffer.from([...Buffer.from('\x06memory'), 2, 1, 0x80, 0x02, 0x80, 0x02]);
  const at = module.indexOf(fixed);
  if (at < 0) throw new Error('emlapack.wasm does not have the expected memory import');
  // A minimum of one page frees the byte that the larger maximum needs, so no section changes its length.
  module.set([3, 0x01, 0xff, 0xff, 0x01], at + fixed.length - 5);
  return module;
}

/** Compiles one entry of the kernels. They use no run-time library, and work in a memory that the host gives them. */
async function compile(entry) {
  let binary;
  const memory = '--importMemory --noExportMemory --sharedMemory --maximumMemory 65535';
  const flags = `--outFile module -O3 --noAssert --runtime stub --enable simd,threads ${memory}`;
  const { error, stderr } = await asc.main([`src-core/linalg/kernels/assembly/${entry}.ts`, ...flags.split(' ')], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  return binary;
}

/** Makes each scalar BLAS routine first offer its arguments to its namesake in `blas`, and return if that took them. */
function withRoutedBlas(lapack, blas) {
  const module = binaryen.readBinary(lapack);
  const names = WebAssembly.Module.exports(new WebAssembly.Module(blas)).map(({ name }) => name);
  for (const name of names.filter((candidate) => module.getExport(`_f2c_${candidate}`))) {
    const routine = module.getFunction(binaryen.getExportInfo(module.getExport(`_f2c_${name}`)).value);
    const { params, body } = binaryen.getFunctionInfo(routine);
    module.addFunctionImport(name, 'blas', name, params, binaryen.i32);
    const values = binaryen.expandType(params).map((type, k) => module.local.get(k, type));
    const offer = module.if(module.call(name, values, binaryen.i32), module.return(module.i32.const(0)));
    binaryen._BinaryenFunctionSetBody(routine, module.block(null, [offer, body], binaryen.i32));
  }
  return module.emitBinary();
}

mkdirSync('out/wasm', { recursive: true });
const emlapack = readFileSync(createRequire(import.meta.url).resolve('emlapack/emlapack.wasm'));
const blas = await compile('blas');
writeFileSync('out/wasm/blas.wasm', blas);
writeFileSync('out/wasm/lapack.wasm', withRoutedBlas(withGrowingMemory(emlapack), blas));
writeFileSync('out/wasm/kernels.wasm', await compile('kernels'));
