/** MathWorks, "MAT-File Format", level 5: tagged elements, which MATLAB 7 compresses one variable at a time. */
import { constants, inflateSync, type ZlibOptions } from 'node:zlib';
import { LIMITS, requireDenseEntries } from '../../base/limits';
import { bytesAt, latin1, readNumbers, viewOf, type NumberType } from '../binary';
import { denseOf, fromCompressedColumns, isCount } from '../entries';
import { FILE_LIMITS, requireVariableCount } from '../limits';
import { damaged, type Findings, type Reader } from '../reader';

const NUMBER_TYPES: Record<number, NumberType | undefined> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
  12: 'int64',
  13: 'uint64',
};
const MATRIX = 14;
const COMPRESSED = 15;
const CLASS = { cell: 1, struct: 2, object: 3, text: 4, sparse: 5, lastNumeric: 15, function: 16, opaque: 17 };
const FLAG = { logical: 0x200, complex: 0x800 };

class Elements {
  at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    readonly littleEndian: boolean,
    public place: string,
  ) {}

  next(): { type: number; data: Uint8Array } {
    const tag = viewOf(bytesAt(this.bytes, this.at, 8, this.place));
    const first = tag.getUint32(0, this.littleEndian);
    // Up to four bytes of data may share the tag, with their count in its upper half.
    const short = first >>> 16;
    const type = first & 0xffff;
    if (short > 4) damaged(this.place, 'an element has an impossible tag');
    const length = short || tag.getUint32(4, this.littleEndian);
    const data = bytesAt(this.bytes, this.at + (short ? 4 : 8), length, this.place);
    this.at += short ? 8 : 8 + (type === COMPRESSED ? length : 8 * Math.ceil(length / 8));
    return { type, data };
  }

  numbers(): Float64Array {
    const { type, data } = this.next();
    const known = NUMBER_TYPES[type] ?? damaged(this.place, `numbers are expected, but the data has type ${type}`);
    return readNumbers(data, known, this.littleEndian);
  }

  text(): string {
    return latin1(this.next().data);
  }

  /** The elements inside the next one, which must be an array. */
  array(): Elements {
    const { type, data } = this.next();
    if (type !== MATRIX) damaged(this.place, `a variable is expected, but the data has type ${type}`);
    return new Elements(data, this.littleEndian, this.place);
  }

  get ended(): boolean {
    return this.at >= this.bytes.length;
  }
}

function inflate(bytes: Uint8Array, place: string, options: ZlibOptions): Uint8Array {
  try {
    return inflateSync(bytes, options);
  } catch (error) {
    damaged(place, `the compressed data is damaged (${(error as Error).message})`);
  }
}

/** The bytes that a compressed variable declares. One with too many entries is refused. */
function declaredSize(data: Uint8Array, { littleEndian, place }: Elements, found: Findings): number {
  // The first kilobyte is sure to hold the tag, the class and the dimensions.
  const start = inflate(data.subarray(0, 1024), place, { finishFlush: constants.Z_SYNC_FLUSH });
  const size = viewOf(bytesAt(start, 0, 8, place)).getUint32(4, littleEndian) + 16;
  found.willUnpack(size);
  if (size > LIMITS.denseEntries) {
    const elements = new Elements(start.subarray(8), littleEndian, place);
    const kind = elements.numbers()[0] & 0xff;
    const sizes = kind > CLASS.sparse && kind <= CLASS.lastNumeric ? elements.numbers() : [];
    if (sizes.length === 2) requireDenseEntries(`The variable ${elements.text()}`, ...sizes);
  }
  return size;
}

/** @param path The name of a field or cell; a variable carries its own. */
function readArray(elements: Elements, found: Findings, path?: string, depth: number = 0): void {
  if (elements.ended) return;
  const [flags] = elements.numbers();
  const kind = flags & 0xff;
  const size = kind === CLASS.opaque ? [1, 1] : Array.from(elements.numbers());
  const ownName = elements.text();
  const name = path ?? ownName;
  // MATLAB keeps the insides of its objects in a variable without a name.
  if (!name) return;
  if (!path) elements.place = `variable ${name}, ${elements.place}`;
  const { place } = elements;
  if (depth > FILE_LIMITS.nesting) damaged(place, `structs are nested more than ${FILE_LIMITS.nesting} deep`);
  if (size.length < 2 || !size.every(isCount)) damaged(place, 'the size is impossible');
  const [rows, cols] = size;
  const count = size.reduce((product, length) => product * length, 1);
  const complex = (flags & FLAG.complex) !== 0;

  if (kind === CLASS.cell) {
    for (let k = 1; k <= count; k++) readArray(elements.array(), found, `${name}{${k}}`, depth + 1);
  } else if (kind === CLASS.struct) {
    const [width] = elements.numbers();
    const names = elements.text();
    if (names && !(isCount(width) && width > 0)) damaged(place, 'the names of the fields are damaged');
    for (let k = 1; k <= count && names; k++) {
      for (let at = 0; at < names.length; at += width) {
        const field = names.slice(at, at + width).split('\0')[0];
        readArray(elements.array(), found, `${name}${count > 1 ? `(${k})` : ''}.${field}`, depth + 1);
      }
    }
  } else if (kind === CLASS.object || kind === CLASS.opaque) {
    if (kind === CLASS.opaque) elements.next();
    found.skipObject(name, elements.text());
  } else if (kind === CLASS.text || kind === CLASS.function) {
    found.skip(name, kind === CLASS.text ? 'text' : 'a function');
  } else if (kind === CLASS.sparse) {
    const rowIndices = elements.numbers();
    const starts = elements.numbers();
    const re = flags & FLAG.logical ? undefined : elements.numbers();
    const im = complex ? elements.numbers() : undefined;
    found.add(name, fromCompressedColumns({ rows, cols, starts, rowIndices, re, im }, place));
  } else if (kind === 0 || kind > CLASS.lastNumeric) {
    damaged(place, `the class ${kind} is unknown`);
  } else if (count !== rows * cols) {
    found.skip(name, `${size.length} dimensions`);
  } else {
    requireDenseEntries(`The variable ${name}`, rows, cols);
    const part = (): Float64Array => {
      const values = elements.numbers();
      return values.length === count
        ? values
        : damaged(place, `${values.length} numbers cannot fill ${rows} × ${cols}`);
    };
    found.add(name, denseOf(rows, cols, part(), complex ? part() : undefined));
  }
}

export const read: Reader = ({ bytes, progress }, found) => {
  const order = latin1(bytesAt(bytes, 0, 128, 'the header').subarray(126));
  if (order !== 'IM' && order !== 'MI') damaged('byte 126', 'the mark of the byte order is missing');
  const file = new Elements(bytes, order === 'IM', '');
  // All sizes are known to be within the limits before the first variable is unpacked.
  const stored: { place: string; end: number; unpack(): Uint8Array }[] = [];
  for (file.at = 128; !file.ended;) {
    const start = file.at;
    const place = `byte ${start}`;
    file.place = place;
    const { type, data } = file.next();
    const end = file.at;
    const size = type === COMPRESSED ? declaredSize(data, file, found) : 0;
    const unpack = (): Uint8Array =>
      size ? inflate(data, place, { maxOutputLength: size }) : bytes.subarray(start, end);
    stored.push({ place, end, unpack });
    requireVariableCount(stored.length);
  }
  for (const { place, end, unpack } of stored) {
    readArray(new Elements(unpack(), file.littleEndian, place).array(), found);
    progress(Math.min(1, end / bytes.length));
  }
};
