/** A LAPACK library of the system, called through koffi. It must hold the BLAS too, and use 32-bit integers. */
import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';
import type { Backend, RawArgument } from './backend';

/** A native routine runs on koffi's own stack. This is as much as Linux gives a program; OpenBLAS's LU needs several MB. */
const STACK_BYTES = 8 * 2 ** 20;

/** How each vendor's library is known, the variable by which a user sets its threads, and the call that does. */
const VENDORS = [
  { name: 'OpenBLAS', variable: 'OPENBLAS_NUM_THREADS', setThreads: 'openblas_set_num_threads' },
  { name: 'MKL', variable: 'MKL_NUM_THREADS', setThreads: 'MKL_Set_Num_Threads' },
];

let koffi: typeof Koffi | undefined;

function loadKoffi(): typeof Koffi {
  if (koffi) return koffi;
  const loaded = createRequire(import.meta.url)('koffi') as typeof Koffi;
  // The size can be set only before the first library is loaded.
  if (loaded.config().sync_stack_size !== STACK_BYTES) loaded.config({ sync_stack_size: STACK_BYTES });
  koffi = loaded;
  return loaded;
}

/**
 * Keeps the library to one thread unless the user has said otherwise: jobs already run side by side, and the rounding
 * of a threaded BLAS depends on the number of cores. Returns the vendor's name, if it is known.
 */
function limitThreads(library: Koffi.LibraryHandle): string | undefined {
  for (const { name, variable, setThreads } of VENDORS) {
    let set: (count: number) => void;
    try {
      set = library.func(setThreads, 'void', ['int']);
    } catch {
      continue;
    }
    if (!process.env[variable]) set(1);
    return name;
  }
}

/** From Linux's headers. A huge page has 2 MB, so a smaller array gains nothing; NumPy does the same from 4 MB. */
const MADV_HUGEPAGE = 14;
const HUGE_BYTES = 2 ** 21;

/** Asks Linux for huge pages. The first touch of each small one can cost as much as a product's arithmetic on it. */
function hugePageHint(library: Koffi.LibraryHandle): Backend['expectUse'] {
  if (process.platform !== 'linux') return undefined;
  let advise: (address: number, bytes: number, advice: number) => void;
  try {
    advise = library.func('madvise', 'int', ['uintptr_t', 'size_t', 'int']);
  } catch {
    // The library does not link to the C library.
    return undefined;
  }
  return (array) => {
    if (array.byteLength < 2 * HUGE_BYTES) return;
    const address = Number(loadKoffi().address(array));
    const start = HUGE_BYTES * Math.ceil(address / HUGE_BYTES);
    advise(start, HUGE_BYTES * Math.floor((address + array.byteLength - start) / HUGE_BYTES), MADV_HUGEPAGE);
  };
}

// Small arrays are slow to give an address, so each flag has one for good, and so has an integer in each place.
const flags: Record<string, Buffer> = {};
const integers: Int32Array[] = [];

function toPointer(value: RawArgument, place: number): ArrayBufferView {
  if (typeof value === 'string') return (flags[value] ??= Buffer.from(`${value}\0`, 'latin1'));
  if (typeof value === 'number') return (integers[place] ??= new Int32Array(1)).fill(value);
  if (ArrayBuffer.isView(value) && value.byteLength > 0) return value;
  // An empty array has no address, yet some routines touch the first entry of one.
  return new Float64Array(value !== null && 'bytes' in value ? Math.ceil(value.bytes / 8) : 2);
}

/** Throws, with the reason, unless the routines give known answers. */
function selfTest({ call }: Backend): void {
  // With 64-bit integers, the word after each answer is overwritten too.
  const version = [0, 1, 2].map(() => Int32Array.of(0, -1));
  call('ilaver', version);
  if (version[0][1] !== -1) throw new Error('it uses 64-bit integers');

  // The second-difference matrix of order n has the eigenvalues 2 - 2 cos(kπ/(n + 1)), and its square their squares.
  // The order is past the size at which vendors switch to their processor-specific kernels.
  const n = 24;
  const T = new Float64Array(n * n).map((_, k) => [2, -1][Math.abs((k % n) - Math.floor(k / n))] ?? 0);
  const square = new Float64Array(n * n);
  const values = new Float64Array(n);
  const info = Int32Array.of(-1);
  const one = Float64Array.of(1);
  const zero = Float64Array.of(0);
  call('dgemm', ['N', 'T', n, n, n, one, T, n, T, n, zero, square, n]);
  call('dsyev', ['V', 'L', n, square, n, values, { bytes: 512 * n }, 64 * n, info]);
  const isRight = (value: number, k: number): boolean =>
    Math.abs(value - (2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1))) ** 2) < 1e-12;
  if (info[0] !== 0 || !values.every(isRight)) throw new Error('it failed its self-test');
}

/** Throws if the library cannot be loaded or fails its self-test. */
export function createNativeBackend(path: string): Backend {
  const library = loadKoffi().load(path);
  const entries = new Map<string, (...values: unknown[]) => void>();

  function call(routine: string, values: readonly RawArgument[]): void {
    // Fortran takes the length of each string as a hidden argument, after the others.
    const lengths = values.filter((value) => typeof value === 'string').map((flag) => flag.length);
    let entry = entries.get(routine);
    if (!entry) {
      entry = library.func(`${routine}_`, 'void', [...values.map(() => 'void *'), ...lengths.map(() => 'size_t')]);
      entries.set(routine, entry);
    }
    entry(...values.map(toPointer), ...lengths);
  }

  const vendor = limitThreads(library) ?? (path.includes('Accelerate') ? 'Accelerate' : 'system library');
  const backend = { name: `native (${vendor})`, call, expectUse: hugePageHint(library) };
  selfTest(backend);
  return backend;
}
