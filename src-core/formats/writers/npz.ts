/** NumPy's archive: a zip of .npy files, none of which needs pickle. */
import { zipSync } from 'fflate';
import type { SparseMatrix } from '../../linalg/types';
import { denseArrayOf, type Item, type NumberArray, type Writer } from './items';

/** An archive has no form for a sparse matrix among other arrays, so up to this many entries it is written dense. */
const MAX_DENSE_ENTRIES = 4_000_000;

function npy(type: string, shape: number[], data: ArrayBufferView): Uint8Array {
  const fields = `{'descr': '${type}', 'fortran_order': ${shape.length > 1 ? 'True' : 'False'}, 'shape': (${shape.map((size) => `${size},`).join(' ')}), }`;
  const length = 64 * Math.ceil((fields.length + 11) / 64) - 10;
  const header = `\x93NUMPY\x01\0${String.fromCharCode(length & 255, length >> 8)}${fields.padEnd(length - 1)}\n`;
  return Buffer.concat([Buffer.from(header, 'latin1'), new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}

function numbers({ shape, re, im }: NumberArray): Uint8Array {
  if (!im) return npy('<f8', shape, re);
  return npy(
    '<c16',
    shape,
    new Float64Array(2 * re.length).map((_, k) => (k % 2 ? im : re)[k >> 1]),
  );
}

function texts(text: string | string[]): Uint8Array {
  const list = [text].flat().map((entry) => Array.from(entry, (letter) => letter.codePointAt(0)!));
  const width = list.reduce((most, { length }) => Math.max(most, length), 1);
  const data = new Uint32Array(width * list.length);
  list.forEach((letters, k) => data.set(letters, k * width));
  return npy(`<U${width}`, typeof text === 'string' ? [] : [list.length], data);
}

/** The arrays of `scipy.sparse.save_npz`. */
function sparseArrays(prefix: string, A: SparseMatrix): [string, Uint8Array][] {
  const integers = (list: Int32Array): Uint8Array => npy('<i4', [list.length], list);
  return [
    [`${prefix}format`, npy('|S3', [], Buffer.from('csc'))],
    [`${prefix}shape`, integers(Int32Array.of(A.rows, A.cols))],
    [`${prefix}indptr`, integers(A.columnStarts)],
    [`${prefix}indices`, integers(A.rowIndices)],
    [`${prefix}data`, numbers({ shape: [A.values.length], re: A.values, im: A.imaginary })],
  ];
}

export const write: Writer = (items) => {
  const alone = items.filter((item) => !('text' in item)).length === 1;
  const arraysOf = (item: Item): [string, Uint8Array][] => {
    if ('text' in item) return [[item.name, texts(item.text)]];
    if ('array' in item) return [[item.name, numbers(item.array)]];
    if (item.sparse.rows * item.sparse.cols <= MAX_DENSE_ENTRIES)
      return [[item.name, numbers(denseArrayOf(item.sparse))]];
    return sparseArrays(alone ? '' : `${item.name}.`, item.sparse);
  };
  return zipSync(Object.fromEntries(items.flatMap(arraysOf).map(([name, bytes]) => [`${name}.npy`, bytes])));
};
