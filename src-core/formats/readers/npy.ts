/** NumPy's .npy, versions 1 to 3. Pickled objects are never loaded. */
import { requireDenseEntries } from '../../base/limits';
import type { Dense } from '../../linalg/complex-matrix';
import { bytesAt, latin1, readNumbers, viewOf, widthOf, type NumberType } from '../binary';
import { denseByRows, denseOf } from '../entries';
import { damaged, type Reader } from '../reader';

const TYPES: Record<string, NumberType | undefined> = {
  f4: 'float32',
  f8: 'float64',
  c8: 'float32',
  c16: 'float64',
  b1: 'uint8',
  i1: 'int8',
  i2: 'int16',
  i4: 'int32',
  i8: 'int64',
  u1: 'uint8',
  u2: 'uint16',
  u4: 'uint32',
  u8: 'uint64',
};

interface Header {
  /** Where the data begins. */
  offset: number;
  shape: number[];
  /** NumPy's code of the type, such as f8. */
  code: string;
  littleEndian: boolean;
  byColumns: boolean;
}

/** It needs only the first bytes of the array, and refuses one that is too large. */
export function readHeader(bytes: Uint8Array, place: string): Header {
  const start = viewOf(bytesAt(bytes, 0, 12, place));
  const [at, length] = start.getUint8(6) === 1 ? [10, start.getUint16(8, true)] : [12, start.getUint32(8, true)];
  const header = latin1(bytesAt(bytes, at, length, place).subarray(0, 100_000));
  const sizes = /'shape': *\(([\d, L]*)\)/.exec(header)?.[1] ?? damaged(place, 'the header gives no shape');
  const order = /'fortran_order': *(True|False)/.exec(header)?.[1] ?? damaged(place, 'the header gives no order');
  const [, byteOrder, code = 'of records'] = /'descr': *'([<>|=])(\w+)/.exec(header) ?? [];
  const shape = sizes.match(/\d+/g)?.map(Number) ?? [];
  if (Object.hasOwn(TYPES, code) && shape.length <= 2) requireDenseEntries('The array', ...shape);
  return { offset: at + length, shape, code, littleEndian: byteOrder !== '>', byColumns: order === 'True' };
}

/** A matrix, of which a list is one column; or else what the array is, and its text if it is a single one. */
export function readArray(bytes: Uint8Array, place: string): Dense | { what: string; text?: string } {
  const { offset, shape, code, littleEndian, byColumns } = readHeader(bytes, place);
  const type = Object.hasOwn(TYPES, code) ? TYPES[code] : undefined;
  if (/^[SU]/.test(code))
    return { what: 'text', text: latin1(bytes.subarray(offset, offset + 100)).replaceAll('\0', '') };
  if (!type) return { what: code === 'O' ? 'Python objects; save plain arrays' : `the type ${code}` };
  if (shape.length > 2) return { what: `${shape.length} dimensions` };
  const [rows = 1, cols = 1] = shape;
  const parts = code[0] === 'c' ? 2 : 1;
  const values = readNumbers(bytesAt(bytes, offset, rows * cols * parts * widthOf(type), place), type, littleEndian);
  if (offset + values.length * widthOf(type) < bytes.length)
    damaged(place, `there is more data than the shape (${shape.join(', ')}) holds`);
  const [re, im] =
    parts === 1 ? [values] : [0, 1].map((side) => new Float64Array(rows * cols).map((_, k) => values[2 * k + side]));
  return (byColumns || values.length === 0 ? denseOf : denseByRows)(rows, cols, re, im);
}

export const read: Reader = ({ bytes, stem }, found) => {
  const array = readArray(bytes, 'the array');
  if ('what' in array) found.skip(stem, array.what);
  else found.add(stem, array);
};
