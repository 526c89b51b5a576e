/** MAT 7.3, which is HDF5 with MATLAB's attributes and the dimensions reversed. */
// The browser's build has a file system in memory, so a link inside a file cannot reach the disk.
import { runInNewContext } from 'node:vm';
import h5wasm, { Dataset, Group, type Reference } from 'h5wasm';
import { Refusal } from '../../base/errors';
import { requireDenseEntries } from '../../base/limits';
import { widened } from '../binary';
import { denseByRows, denseOf, fromCompressedColumns } from '../entries';
import { FILE_LIMITS } from '../limits';
import { damaged, type Findings, type Reader } from '../reader';
import { requireSoundHeaps } from './hdf5-heaps';

const NUMERIC = /^(double|single|logical|u?int\d+)$/;
/** HDF5's classes of data. */
const INTEGER = 0;
const FLOAT = 1;
const COMPOUND = 6;
const REFERENCE = 7;

/** In milliseconds: many times what a sound file takes, however well it is compressed. */
const PATIENCE = { least: 5000, perByte: 0.03 };

class Walk {
  /** Where a fault of the library is put. */
  place = 'the HDF5 structure';
  private visits = 0;

  constructor(private readonly found: Findings) {}

  private numbers(dataset: unknown): { re: Float64Array; im?: Float64Array } {
    if (!(dataset instanceof Dataset)) damaged(this.place, 'a part of the sparse matrix is missing');
    const { total_size: count, size, type, compound_type: compound } = dataset.metadata;
    const isComplex = type === COMPOUND && compound?.members.length === 2;
    if (type !== INTEGER && type !== FLOAT && !isComplex) damaged(this.place, 'the data is not numeric');
    requireDenseEntries(`The ${this.place}`, ...(dataset.shape ?? []));
    this.found.willUnpack(count * size);
    const value = dataset.value;
    if (!isComplex)
      return { re: typeof value === 'object' ? widened(value as Float64Array) : Float64Array.of(Number(value)) };
    const pairs = (dataset.shape?.length ? value : [value]) as number[][];
    return { re: Float64Array.from(pairs, ([re]) => Number(re)), im: Float64Array.from(pairs, ([, im]) => Number(im)) };
  }

  private sparse(group: Group, rows: number, name: string): void {
    const starts = this.numbers(group.get('jc')).re;
    // A matrix of zeros has neither indices nor values.
    const stored = group.keys().includes('ir')
      ? { rowIndices: this.numbers(group.get('ir')).re, ...this.numbers(group.get('data')) }
      : { rowIndices: [] };
    this.found.add(name, fromCompressedColumns({ rows, cols: starts.length - 1, starts, ...stored }, this.place));
  }

  private dataset(dataset: Dataset, name: string, isMatlab: boolean): void {
    const shape = dataset.shape ?? [0];
    if (shape.length > 2) return this.found.skip(name, `${shape.length} dimensions`);
    const [slow = 1, fast = 1] = shape;
    const { re, im } = this.numbers(dataset);
    if (re.length !== slow * fast) damaged(this.place, 'the data does not fill its size');
    // Outside MATLAB, the first dimension counts the rows.
    this.found.add(name, isMatlab ? denseOf(fast, slow, re, im) : denseByRows(slow, fast, re, im));
  }

  visit(entity: unknown, name: string, depth: number): void {
    this.place = `variable ${name}`;
    if (depth > FILE_LIMITS.nesting || ++this.visits > 10 * FILE_LIMITS.variables)
      damaged(this.place, 'the groups are too many, or link in a circle');
    if (entity === null) damaged(this.place, 'it is listed, but cannot be found');
    if (!(entity instanceof Group || entity instanceof Dataset)) return this.found.skip(name, 'a link');
    const { attrs } = entity;
    const className = attrs.MATLAB_class && String(attrs.MATLAB_class.value);
    if (className === 'char') this.found.skip(name, 'text');
    else if (className && !NUMERIC.test(className) && !['struct', 'cell', 'canonical empty'].includes(className))
      this.found.skipObject(name, className);
    else if (attrs.MATLAB_empty) this.found.skip(name, 'empty');
    else if (entity instanceof Group) {
      if (attrs.MATLAB_sparse) this.sparse(entity, Number(attrs.MATLAB_sparse.value), name);
      else for (const field of entity.keys()) this.visit(entity.get(field), `${name}.${field}`, depth + 1);
    } else if (entity.metadata.type === REFERENCE) {
      this.found.willUnpack(1000 * entity.metadata.total_size);
      // A cell; or a field of an array of structs, whose index goes before the field's name.
      const nameOf = (k: number): string => (className ? `${name}{${k}}` : name.replace(/(?=\.[^.]*$)/, `(${k})`));
      [entity.value as Reference[]]
        .flat()
        .forEach((reference, k) => this.visit(entity.dereference(reference), nameOf(k + 1), depth + 1));
    } else if (className || entity.metadata.type <= FLOAT) this.dataset(entity, name, !!className);
    else this.found.skip(name, 'not numbers');
  }
}

export const read: Reader = async ({ bytes, progress }, found) => {
  requireSoundHeaps(bytes);
  const library = await h5wasm.ready;
  library.activate_throwing_error_handler();
  const path = `/${crypto.randomUUID()}`;
  const walk = new Walk(found);
  let file: InstanceType<typeof h5wasm.File> | undefined;
  const work = (): void => {
    library.FS.writeFile(path, bytes);
    file = new h5wasm.File(path, 'r');
    // Names such as #refs# hold the insides of cells and objects.
    const names = file.keys().filter((name) => !name.startsWith('#'));
    for (const [k, name] of names.entries()) {
      progress(k / names.length);
      walk.visit(file.get(name), name, 0);
    }
  };
  try {
    // Should other damage send the library into a loop, only a script's time limit interrupts WebAssembly.
    runInNewContext('work()', { work }, { timeout: Math.ceil(PATIENCE.least + PATIENCE.perByte * bytes.length) });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT')
      damaged(walk.place, 'reading does not come to an end, so the file seems damaged');
    const cause =
      [...String((error as Error).message).matchAll(/line \d+ in \w+\(\): (.*)/g)].at(-1)?.[1] ?? 'no cause is given';
    damaged(walk.place, `the file is ${/truncated/.test(cause) ? 'cut off' : `damaged (${cause})`}`);
  } finally {
    try {
      file?.close();
    } catch {
      // A damaged file may not close, and the first fault is the one to report.
    }
    library.FS.unlink(path);
  }
};
