/** Files in every format that is read, made here from matrices. Those that Polewright cannot write are typed out. */
import { zipSync } from 'fflate';
import h5wasm from 'h5wasm';
import { exportData } from '../../src-core/formats/export';
import * as complexMatrix from '../../src-core/linalg/complex-matrix';
import { toRows } from '../../src-core/linalg/matrix';
import * as sparse from '../../src-core/linalg/sparse/matrix';
import { indices } from '../../src-core/linalg/vector';

export const bytesOf = (text: string) => new Uint8Array(Buffer.from(text));
const linesOf = (lines) => bytesOf(`${lines.flat(3).join('\n')}\n`);
const integers = (width, ...values) => values.map((value) => String(value).padStart(width)).join('');
const exponential = (value, width, digits, letter = 'E') =>
  value
    .toExponential(digits)
    .replace(/e([+-])(\d+)/, (_, sign, power) => letter + sign + power.padStart(2, '0'))
    .padStart(width);
const wrapped = (fields, perLine) =>
  indices(Math.ceil(fields.length / perLine)).map((k) => fields.slice(k * perLine, (k + 1) * perLine).join(''));

function entriesOf(A, lowerOnly = false) {
  const entries = [];
  sparse.forEachEntry(A, (i, j, re) => (lowerOnly && i < j) || entries.push([i, j, re]));
  return entries;
}

/** The k-th coordinate, with gaps in the node numbers. */
const freedom = (k) => [10 * (1 + (k >> 1)), 1 + (k % 2) * 4];

export function mat4(A, littleEndian = true) {
  const view = new DataView(new ArrayBuffer(22 + 8 * A.data.length));
  [littleEndian ? 0 : 1000, A.rows, A.cols, 0, 2].forEach((value, k) => view.setInt32(4 * k, value, littleEndian));
  view.setUint8(20, 'K'.charCodeAt(0));
  A.data.forEach((value, k) => view.setFloat64(22 + 8 * k, value, littleEndian));
  return new Uint8Array(view.buffer);
}

export async function mat73(build) {
  const { FS } = await h5wasm.ready;
  const file = new h5wasm.File('/sample.h5', 'w');
  build(file);
  file.close();
  const bytes = FS.readFile('/sample.h5');
  FS.unlink('/sample.h5');
  return new Uint8Array(Buffer.concat([Buffer.from('MATLAB 7.3 MAT-file'.padEnd(512)), bytes]));
}

export function npy(type, shape, data, fortran = false) {
  const header = `{'descr': '${type}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape}), }`.padEnd(
    117,
  );
  return new Uint8Array(
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, 'latin1'), Buffer.from(data.buffer)]),
  );
}

function harwellBoeing(A) {
  const entries = entriesOf(A, true);
  const starts = indices(A.cols + 1).map((column) => 1 + entries.filter(([, j]) => j < column).length);
  return linesOf([
    'A title'.padEnd(72) + 'KEY',
    integers(14, 3, 1, 1, 1, 0),
    `RSA           ${integers(14, A.rows, A.cols, entries.length, 0)}`,
    '(8I3)           (8I3)           (1P3D23.16)',
    wrapped(
      starts.map((start) => integers(3, start)),
      8,
    ),
    wrapped(
      entries.map(([i]) => integers(3, i + 1)),
      8,
    ),
    wrapped(
      entries.map(([, , value]) => exponential(value, 23, 16, 'D')),
      3,
    ),
  ]);
}

function op4(A, layout: 'dense' | 'packed' | 'big') {
  const numbers = (values) =>
    wrapped(
      values.map((value) => exponential(value, 23, 16)),
      3,
    );
  const column = (j) => {
    const own = entriesOf(A).filter((entry) => entry[1] === j);
    if (layout === 'dense') return [integers(8, j + 1, 1, A.rows), numbers(toRows(A).map((row) => row[j]))];
    const run = ([i, , value]) => [
      layout === 'big' ? integers(8, 3, i + 1) : integers(8, 3 * 65536 + i + 1),
      ...numbers([value]),
    ];
    return [integers(8, j + 1, 0, own.length * (layout === 'big' ? 4 : 3)), own.map(run).flat()];
  };
  const header = `${integers(8, A.cols, layout === 'big' ? -A.rows : A.rows, 6, 2)}KAA     1P,3E23.16`;
  return linesOf([header, indices(A.cols).map(column), integers(8, A.cols + 1, 1, 1), numbers([1])]);
}

const dmig = (A) =>
  linesOf([
    '$ A comment',
    `DMIG    KAAX    ${integers(8, 0, 6, 2, 0, '', '', A.cols)}`,
    indices(A.cols).map((j) => [
      `DMIG*   KAAX            ${integers(16, ...freedom(j))}`,
      entriesOf(A, true)
        .filter((entry) => entry[1] === j)
        .map(([i, , value]) => `*       ${integers(16, ...freedom(i))}${exponential(value, 16, 9, 'D')}`),
    ]),
  ]);

export const abaqus = (A, place = freedom) =>
  linesOf(entriesOf(A, true).map(([i, j, value]) => `${place(i)}, ${place(j)}, ${exponential(value, 22, 15, 'e')}`));

const exported =
  (ending, form = (A) => A) =>
  async (A) =>
    (await exportData({ K: form(A) }, `sample.${ending}`))[0].bytes;

/** Each takes a dense symmetric matrix with a full diagonal. `counted` formats can tell that they were cut off anywhere. */
export const FORMATS = [
  { name: 'MAT 4', format: 'mat-4', counted: true, make: mat4 },
  { name: 'MAT 4, big-endian', format: 'mat-4', counted: true, make: (A) => mat4(A, false) },
  { name: 'MAT 7', format: 'mat-5', counted: true, make: exported('mat') },
  { name: 'MAT 7, sparse', format: 'mat-5', counted: true, make: exported('mat', sparse.from) },
  {
    name: 'MAT 6',
    format: 'mat-5',
    counted: true,
    make: async (A) => {
      const { inflateSync } = await import('node:zlib');
      const bytes = await exported('mat', sparse.from)(A);
      return new Uint8Array(Buffer.concat([bytes.subarray(0, 128), inflateSync(bytes.subarray(136))]));
    },
  },
  {
    name: 'MAT 7.3',
    format: 'mat-7.3',
    counted: true,
    make: (A) =>
      mat73((file) =>
        file
          .create_dataset({ name: 'K', data: A.data, shape: [A.cols, A.rows] })
          .create_attribute('MATLAB_class', 'double'),
      ),
  },
  {
    name: 'Octave text',
    format: 'octave-text',
    counted: true,
    make: (A) =>
      linesOf([
        '# name: K',
        '# type: matrix',
        `# rows: ${A.rows}`,
        `# columns: ${A.cols}`,
        toRows(A).map((row) => ` ${row.join(' ')}`),
      ]),
  },
  { name: 'MATLAB script', format: 'matlab-script', counted: true, make: exported('m') },
  { name: 'Matrix Market array', format: 'matrix-market', counted: true, make: exported('mtx') },
  { name: 'Matrix Market coordinates', format: 'matrix-market', counted: true, make: exported('mtx', sparse.from) },
  { name: 'Harwell-Boeing', format: 'harwell-boeing', counted: true, make: harwellBoeing },
  { name: 'npy', format: 'npy', counted: true, make: (A) => npy('<f8', [A.rows, A.cols], A.data, true) },
  { name: 'npz', format: 'npz', counted: true, make: exported('npz') },
  {
    name: 'npz of a SciPy matrix',
    format: 'npz',
    counted: true,
    make: (A) => {
      const { columnStarts, rowIndices, values } = sparse.from(A);
      const list = (type, data) => npy(type, [data.length, ''], data);
      const arrays = {
        indices: list('<i4', rowIndices),
        indptr: list('<i4', columnStarts),
        format: npy('|S3', [], bytesOf('csr')),
        shape: list('<i4', Int32Array.of(A.rows, A.cols)),
        data: list('<f8', values),
      };
      return zipSync(Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes])), {
        level: 0,
      });
    },
  },
  ...(['dense', 'packed', 'big'] as const).map((layout) => ({
    name: `OP4, ${layout}`,
    format: 'nastran-op4',
    counted: true,
    make: (A) => op4(A, layout),
  })),
  { name: 'DMIG', format: 'nastran-dmig', make: dmig },
  { name: 'Abaqus', format: 'abaqus', make: abaqus },
  { name: 'CSV', format: 'table', make: exported('csv') },
  { name: 'XLSX', format: 'xlsx', counted: true, make: exported('xlsx') },
  { name: 'JSON', format: 'json', counted: true, make: exported('json') },
];

/** Equal for two matrices of the same numbers, however they are stored. */
export function numbersOf(A) {
  const { rows, cols, re, im } = complexMatrix.from(sparse.toAnyDense(A));
  return { rows, cols, re: Array.from(re, (value) => value + 0), im: Array.from(im, (value) => value + 0) };
}

const dataset = (type, ...lines) => ['    -1', integers(6, type), ...lines.flat(2), '    -1', ''].join('\n');
const singles = (values) =>
  wrapped(
    values.map((value) => exponential(value, 13, 5)),
    6,
  );
const NONE = indices(5).map(() => 'NONE');

/** Datasets of a Universal File, each as text with one character a byte. */
export const universal = {
  units: (length, force) =>
    dataset(
      164,
      '         9USER',
      [length, force, 1].map((factor) => exponential(factor, 25, 17, 'D')).join(''),
      exponential(0, 25, 17, 'D'),
    ),
  nodes: (positions) =>
    dataset(
      15,
      positions.map((position, k) => integers(10, k + 1, 0, 0, 1) + singles(position)),
    ),
  trace: (nodes) =>
    dataset(
      82,
      integers(10, 1, nodes.length, 1),
      'NONE',
      wrapped(
        nodes.map((node) => integers(10, node)),
        8,
      ),
    ),
  mode: (hertz, damping, shape) =>
    dataset(
      55,
      NONE,
      integers(10, 1, 2, 2, 8, 2, 3),
      integers(10, 2, 4, 0, 1),
      singles([hertz, 1, damping, 0]),
      shape.map((values, k) => [integers(10, k + 1), ...singles(values)]),
    ),
  /** Complex accelerances [re, im] at steps of half a hertz. */
  response(points, { binary = false, direction = 3 } = {}) {
    const header = [
      ...NONE,
      `${integers(5, 4)}${integers(10, 0)}${integers(5, 0)}${integers(10, 0)} NONE      ${integers(10, 7)}${integers(4, direction)} NONE      ${integers(10, 2)}${integers(4, 1)}`,
      integers(10, 5, points.length, 1) + singles([0, 0.5, 0]),
      ...[18, 12, 13, 0].map((code) => `${integers(10, code)}    0    0    0 ${'NONE'.padEnd(20)} NONE`),
    ];
    if (!binary) return dataset(58, header, singles(points.flat()));
    const data = Buffer.from(Float32Array.from(points.flat()).buffer).toString('latin1');
    return `    -1\n    58b${integers(6, 1, 2)}${integers(12, 11, data.length)}\n${header.join('\n')}\n${data}    -1\n`;
  },
};
