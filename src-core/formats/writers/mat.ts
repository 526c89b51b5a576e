/** MAT level 5 with compressed variables, as MATLAB's `save -v7` writes it. */
import { deflateSync } from 'node:zlib';
import type { Item, Writer } from './items';

const TYPE = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14, compressed: 15, utf16: 17 };
const CLASS = { cell: 1, text: 4, sparse: 5, double: 6 };
const COMPLEX = 0x800;

const bytesOf = (data: ArrayBufferView): Uint8Array => new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

function element(type: number, data: ArrayBufferView): Buffer {
  const padding = type === TYPE.compressed ? 0 : -data.byteLength & 7;
  return Buffer.concat([bytesOf(Uint32Array.of(type, data.byteLength)), bytesOf(data), new Uint8Array(padding)]);
}

function array(name: string, flags: number[], size: number[], parts: Buffer[]): Buffer {
  const header = [
    element(TYPE.uint32, Uint32Array.of(flags[0], flags[1] ?? 0)),
    element(TYPE.int32, Int32Array.from(size)),
    element(TYPE.int8, Buffer.from(name)),
  ];
  return element(TYPE.matrix, Buffer.concat([...header, ...parts]));
}

const doubles = (...parts: (Float64Array | undefined)[]): Buffer[] =>
  parts.flatMap((part) => (part ? [element(TYPE.double, part)] : []));

function textArray(name: string, text: string): Buffer {
  // Readers disagree on whether a character beyond 16 bits counts once or twice.
  const plain = text.replace(/[\u{10000}-\u{10ffff}]/gu, '\ufffd');
  return array(name, [CLASS.text], [plain ? 1 : 0, plain.length], [element(TYPE.utf16, Buffer.from(plain, 'utf16le'))]);
}

function variable(item: Item): Buffer {
  const { name } = item;
  if ('text' in item) {
    if (typeof item.text === 'string') return textArray(name, item.text);
    return array(
      name,
      [CLASS.cell],
      [item.text.length, 1],
      item.text.map((text) => textArray('', text)),
    );
  }
  if ('array' in item) {
    const { shape, re, im } = item.array;
    return array(
      name,
      [CLASS.double | (im ? COMPLEX : 0)],
      [...shape, 1, 1].slice(0, Math.max(2, shape.length)),
      doubles(re, im),
    );
  }
  const { rows, cols, columnStarts, rowIndices, values, imaginary } = item.sparse;
  return array(
    name,
    [CLASS.sparse | (imaginary ? COMPLEX : 0), Math.max(1, values.length)],
    [rows, cols],
    [element(TYPE.int32, rowIndices), element(TYPE.int32, columnStarts), ...doubles(values, imaginary)],
  );
}

export const write: Writer = (items) => {
  const header = Buffer.from(`${'MATLAB 5.0 MAT-file, written by Polewright'.padEnd(116)}${'\0'.repeat(9)}\x01IM`);
  return Buffer.concat([header, ...items.map((item) => element(TYPE.compressed, deflateSync(variable(item))))]);
};
