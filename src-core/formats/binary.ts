/** Numbers in binary files, of any width and either byte order. */
import { damaged } from './reader';

const TYPES = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type NumberType = keyof typeof TYPES;

export const widthOf = (type: NumberType): number => TYPES[type].BYTES_PER_ELEMENT;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const latin1 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('latin1');

export function widened(values: ArrayLike<number> | ArrayLike<bigint>): Float64Array {
  if (values instanceof Float64Array) return values;
  if (typeof values[0] === 'bigint') return Float64Array.from(values as ArrayLike<bigint>, Number);
  return new Float64Array(values as ArrayLike<number>);
}

/** All whole numbers in `bytes`, as doubles in memory of their own. Every machine we run on is little-endian. */
export function readNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Float64Array {
  const width = widthOf(type);
  const { buffer } = new Uint8Array(bytes.subarray(0, bytes.length - (bytes.length % width)));
  if (!littleEndian && width > 1) Buffer.from(buffer)[`swap${(8 * width) as 16 | 32 | 64}`]();
  return widened(new TYPES[type](buffer));
}

/** Exactly `length` bytes from `at`. */
export function bytesAt(bytes: Uint8Array, at: number, length: number, place: string): Uint8Array {
  if (length >= 0 && at + length <= bytes.length) return bytes.subarray(at, at + length);
  damaged(place, `the data is cut off; ${length} bytes are declared and ${Math.max(0, bytes.length - at)} are left`);
}
