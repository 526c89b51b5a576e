import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** Compiles one of the modules that the build prepares. The package's `imports` map finds it from source and bundle alike. */
export function loadWasmModule(name: string): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(`#wasm/${name}.wasm`)));
}
