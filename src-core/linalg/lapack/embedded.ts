/** CLAPACK 3.2 as WebAssembly, from the package emlapack, instantiated without its fixed-size loader. */
import { refuse } from '../../base/errors';
import { loadWasmModule } from '../wasm-file';
import { GrowingMemory, PAGE } from '../wasm-memory';
import type { Backend, RawArgument } from './backend';

// The module's static data ends near byte 44,200. Above it lie the C heap's pointer, the stack (as large as
// Emscripten's default), a small heap for the Fortran run-time library, room for the SIMD BLAS, and then the
// arguments of one call.
const HEAP_POINTER = PAGE;
const STACK_START = 2 * PAGE;
const HEAP_START = STACK_START + 80 * PAGE;
const BLAS_START = HEAP_START + 16 * PAGE;
/** As the build declares it. The module compares addresses as signed numbers, so they must stay below 2 GiB. */
const MAX_PAGES = 32_767;

type Exports = Record<string, (...addresses: number[]) => number>;

function instantiate(memory: WebAssembly.Memory, blas: Exports): Exports {
  const module = loadWasmModule('lapack');
  // The library makes a system call only to complain of an argument.
  const fail = (): never => {
    throw new Error('LAPACK rejected an argument');
  };
  const imported = WebAssembly.Module.imports(module).filter(({ kind }) => kind === 'function');
  new Int32Array(memory.buffer)[HEAP_POINTER / 4] = HEAP_START;
  return new WebAssembly.Instance(module, {
    env: {
      ...Object.fromEntries(imported.map(({ name }) => [name, fail])),
      memory,
      table: new WebAssembly.Table({ element: 'anyfunc', initial: 19, maximum: 19 }),
      memoryBase: 1024,
      tableBase: 0,
      DYNAMICTOP_PTR: HEAP_POINTER,
      STACKTOP: STACK_START,
      STACK_MAX: HEAP_START,
      getTotalMemory: () => BLAS_START,
      _emscripten_memcpy_big: (to: number, from: number, count: number) => {
        new Uint8Array(memory.buffer).copyWithin(to, from, from + count);
        return to;
      },
    },
    blas,
    'global.Math': { pow: Math.pow },
    asm2wasm: { 'f64-to-int': (value: number) => value | 0 },
  }).exports as Exports;
}

function byteLength(value: RawArgument): number {
  if (value === null) return 0;
  if (typeof value === 'number') return 4;
  if (typeof value === 'string') return value.length + 1;
  return ArrayBuffer.isView(value) ? value.byteLength : value.bytes;
}

const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function createEmbeddedBackend(): Backend {
  const room = new GrowingMemory(BLAS_START / PAGE, MAX_PAGES);
  const { memory } = room;
  const blas = new WebAssembly.Instance(loadWasmModule('blas'), { env: { memory } }).exports as Exports;
  const argumentsStart = blas.reserveRoom(BLAS_START);
  const exports = instantiate(memory, blas);

  function reserve(routine: string, end: number): void {
    if (!room.reserve(end)) {
      refuse(
        'too-large',
        `The problem is too large: ${routine} needs ${Math.ceil(end / 2 ** 20)} MB, and the embedded LAPACK has 2 GB.`,
      );
    }
  }

  function call(routine: string, values: readonly RawArgument[]): void {
    const entry = exports[`_${routine}_`] ?? exports[`_f2c_${routine}`];
    if (!entry) throw new Error(`The embedded LAPACK has no ${routine}`);
    if (entry.length !== values.length)
      throw new Error(`${routine} takes ${entry.length} arguments, not ${values.length}`);
    let end = argumentsStart;
    const addresses = values.map((value) => {
      const address = end;
      end += 16 * (Math.floor(byteLength(value) / 16) + 1);
      return address;
    });
    reserve(routine, end);
    const heap = new Uint8Array(memory.buffer);
    const integers = new Int32Array(memory.buffer);
    values.forEach((value, k) => {
      if (typeof value === 'number') integers[addresses[k] / 4] = value;
      else if (typeof value === 'string')
        for (let at = 0; at <= value.length; at++) heap[addresses[k] + at] = value.charCodeAt(at) || 0;
      else if (ArrayBuffer.isView(value)) heap.set(bytesOf(value), addresses[k]);
    });
    try {
      entry(...addresses);
    } catch (cause) {
      exports.stackRestore(STACK_START);
      throw new Error(`${routine} failed: ${(cause as Error).message}`, { cause });
    }
    values.forEach((value, k) => {
      if (ArrayBuffer.isView(value)) bytesOf(value).set(heap.subarray(addresses[k], addresses[k] + value.byteLength));
    });
  }

  return { name: 'embedded', call };
}
