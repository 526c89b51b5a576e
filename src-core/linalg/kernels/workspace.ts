/** The host's side of the SIMD kernels in `assembly/`: an instance of them, and the memory that they work in. */
import { refuse } from '../../base/errors';
import { nativeBackend } from '../lapack/choose';
import { loadWasmModule } from '../wasm-file';
import { GrowingMemory } from '../wasm-memory';

/** The product's packing area and a little more, so that a small problem needs no growth. */
const FIRST_PAGES = 44;
/** All that 32-bit addresses reach, less a page so that the end of an array has an address too. */
const MAX_PAGES = 65_535;
/** A WebAssembly memory never shrinks, so the shared one is let go once it has passed this size. */
const MAX_BYTES_KEPT = 2 ** 27;

/** Below this, it does not pay to seek a native library for its hint on memory. */
const LARGE_BYTES = 2 ** 23;

/** Arguments are sizes, values and byte addresses, as each function in `assembly/` declares them. */
type Kernels = Record<string, (...values: number[]) => number>;

let compiled: WebAssembly.Module | undefined;

/** Arrays are laid out one after another, and are freed together when the workspace is collected. */
export class Workspace {
  readonly kernels: Kernels;
  private readonly memory = new GrowingMemory(FIRST_PAGES, MAX_PAGES);
  /** The first free address. Setting it back frees what was allocated since. */
  top = 0;

  constructor() {
    compiled ??= loadWasmModule('kernels');
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory: this.memory.memory } }).exports as Kernels;
    this.clear();
  }

  /** Frees everything, and keeps the memory for what comes next. */
  clear(): void {
    this.top = 0;
    this.kernels.setPackingAddress(this.allocate(this.kernels.packingBytes() / 8));
  }

  get byteLength(): number {
    return this.memory.buffer.byteLength;
  }

  /** The address of room for `count` doubles, not cleared. */
  allocate(count: number): number {
    const address = this.top;
    const end = address + 64 * Math.ceil(count / 8);
    const before = this.byteLength;
    if (!this.memory.reserve(end)) {
      refuse(
        'too-large',
        `The problem is too large: one step needs ${Math.ceil(end / 2 ** 20)} MB, and 4096 MB is the limit.`,
      );
    }
    if (this.byteLength > Math.max(before, LARGE_BYTES))
      nativeBackend()?.expectUse?.(new Uint8Array(this.memory.buffer));
    this.top = end;
    return address;
  }

  zeros(count: number): number {
    const address = this.allocate(count);
    this.doubles(address, count).fill(0);
    return address;
  }

  /** The address of a copy. */
  put(values: Float64Array | Int32Array): number {
    const address = this.allocate(values.byteLength / 8);
    (values instanceof Int32Array ? this.integers(address, values.length) : this.doubles(address, values.length)).set(
      values,
    );
    return address;
  }

  /** A view. */
  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }

  integers(address: number, count: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, count);
  }
}

let shared: Workspace | undefined;

/** Lends this thread's workspace. What `work` allocates is freed when it returns, so it must return copies. */
export function withWorkspace<T>(work: (space: Workspace) => T): T {
  const space = (shared ??= new Workspace());
  const { top } = space;
  try {
    return work(space);
  } finally {
    space.top = top;
    if (space.byteLength > MAX_BYTES_KEPT) shared = undefined;
  }
}
