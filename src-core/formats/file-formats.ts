/**
 * Every format that is read, one entry each. Detection, messages and the manual's table follow from it. A format is
 * told by its content, since endings say little: `.mtx`, `.txt` and `.dat` each stand for several.
 */
/* eslint-disable no-control-regex -- the signatures of binary formats are bytes */
import { latin1 } from './binary';
import { FILE_LIMITS } from './limits';
import type { Reader } from './reader';

export interface FileFormat<Id extends string = string> {
  id: Id;
  name: string;
  /** For a format that must not be decoded as text. `start` is the first kilobyte, a character for each byte. */
  matchesBytes?(start: string, bytes: Uint8Array): boolean;
  /** For a text format. It is tried on the text's start, once no format has matched the bytes. */
  textSignature?: RegExp;
  /** For a text format that needs more memory for each byte than `FILE_LIMITS.textBytes` allows for. */
  maxBytes?: number;
  /** Its code loads at first use. */
  reader(): Promise<{ read: Reader }>;
  /** For the manual: what is taken from such a file, and what is not. */
  reads: string;
  omits?: string;
}

const HDF5 = '\x89HDF\r\n\x1a\n';
const ZIP = 'PK\x03\x04';

/** The first that matches is taken, so a loose signature stands after the exact ones. */
const DECLARED_FORMATS = [
  {
    id: 'mat-7.3',
    name: 'MAT file, version 7.3',
    matchesBytes: (start) =>
      start.startsWith(HDF5, 512) || start.startsWith(HDF5) || start.startsWith('MATLAB 7.3 MAT'),
    reader: () => import('./readers/mat-7-3'),
    reads: 'Dense, sparse, complex, logical and integer matrices; structs (`sys.A`) and cells (`c{1}`).',
    omits:
      'Text, arrays of three or more dimensions, and objects. For `ss`, `tf` and their like, the message gives the command that exports the matrices.',
  },
  {
    id: 'mat-5',
    name: 'MAT file, levels 5 to 7',
    matchesBytes: (start) => start.startsWith('MATLAB 5.0 MAT') || /^.{124}(\0\x01IM|\x01\0MI)/s.test(start),
    reader: () => import('./readers/mat-5'),
    reads: 'The same as in version 7.3, in either byte order.',
    omits: 'The same as in version 7.3.',
  },
  {
    id: 'npy',
    name: 'NumPy array',
    matchesBytes: (start) => start.startsWith('\x93NUMPY'),
    reader: () => import('./readers/npy'),
    reads: 'Numbers of up to two dimensions.',
    omits: 'Pickled objects, records, and half and extended precision.',
  },
  {
    id: 'npz',
    name: 'NumPy archive',
    matchesBytes: (start) => start.startsWith(ZIP) && /^.{30}[^\0]{1,300}?\.npy/s.test(start),
    reader: () => import('./readers/npz'),
    reads: "The same arrays, and SciPy's CSR, CSC, COO and DIA matrices.",
    omits: 'The same as for an array.',
  },
  {
    id: 'xlsx',
    name: 'Excel workbook',
    matchesBytes: (start) => start.startsWith(ZIP),
    reader: () => import('./readers/xlsx'),
    reads: 'Each sheet as a table. A formula gives the value that Excel stored.',
    omits: '`.xls` and `.ods` files.',
  },
  {
    id: 'mat-4',
    name: 'MAT file, level 4',
    // It has no signature, but its type is a small number, and a name follows the header.
    matchesBytes: (start) =>
      /^([\0-4]\0\0\0.{8}[\0\x01]\0\0\0.\0\0\0|\0\0[\x03\x04].{9}\0\0\0[\0\x01]\0\0\0.)[\w]/s.test(start),
    reader: () => import('./readers/mat-4'),
    reads: 'Dense, sparse and complex matrices, in either byte order.',
    omits: 'Text.',
  },
  {
    id: 'matrix-market',
    name: 'Matrix Market',
    textSignature: /^[^]{0,300}%MatrixMarket/i,
    reader: () => import('./readers/matrix-market'),
    reads: 'The coordinate and array forms, with every field and symmetry.',
  },
  {
    id: 'json',
    name: 'JSON',
    textSignature: /^\s*(\{|\[\s*\[)/,
    maxBytes: FILE_LIMITS.jsonBytes,
    reader: () => import('./readers/json'),
    reads: "A model, a study's model, or matrices in the forms of a study.",
  },
  {
    id: 'universal',
    name: 'Universal File',
    // It is text, but may hold binary blocks.
    matchesBytes: (start, bytes) => /^\s*-1 *\r?\n *\d+b?\b/.test(start) && /\n {4}58b/.test(latin1(bytes)),
    textSignature:
      /^\s* {2}-1 *\n\s*\d{1,4}(b .*| *)\n|^\s*-1 *\n\s*(15|18|55|58|82|151|164|2411|2412|2420) *\n.*\S +\S/,
    reader: () => import('./readers/universal'),
    reads: 'Units (dataset 164), geometry (15, 2411, 82, 2412), modes (55) and frequency responses (58, 58b).',
    omits: 'Time records, spectra, dataset 2414 and local coordinate systems.',
  },
  {
    id: 'octave-text',
    name: 'Octave text',
    textSignature: /^[#%] name: .*\n\s*[#%] type: /m,
    reader: () => import('./readers/octave-text'),
    reads:
      'What `save -text` writes: dense, sparse, complex, logical, integer and diagonal matrices, ranges, structs and cells.',
    omits: "Octave's binary format.",
  },
  {
    id: 'harwell-boeing',
    name: 'Harwell-Boeing',
    textSignature: /^.*\n[ \d]+\n *[RCPI][SUHZR][AE] +\d+ +\d+ +\d+/i,
    reader: () => import('./readers/harwell-boeing'),
    reads: 'Assembled real, complex and pattern matrices, in the Rutherford-Boeing form too.',
    omits: 'Elemental matrices and right-hand sides.',
  },
  {
    id: 'nastran-op4',
    name: 'Nastran OP4',
    textSignature: /^\s*\d+ *-?\d+ +\d+ +[1-4][A-Z].*\d[ED]\d+\.\d+/i,
    reader: () => import('./readers/nastran-op4'),
    reads: 'Text in the dense, sparse and BIGMAT forms.',
    omits: 'Binary OP4.',
  },
  {
    id: 'nastran-dmig',
    name: 'Nastran DMIG',
    textSignature: /^DMIG[* ,\t]/im,
    reader: () => import('./readers/nastran-dmig'),
    reads: 'Small, large and free fields.',
    omits: 'Other bulk data, which is passed over.',
  },
  {
    id: 'abaqus',
    name: 'Abaqus matrix',
    // Five numbers a line could be any table; Abaqus writes four whole ones and then a long exponent form.
    textSignature:
      /^\s*(\*.*\n\s*)*-?\d+, *\d{1,2}, +-?\d+, *\d{1,2}, +-?\d\.\d{6,}e[+-]\d+ *(\n|$)|^\s*1 1 +\d\.\d{15}e[+-]\d+ *\n|^(\*.*\n)*\*MATRIX/i,
    reader: () => import('./readers/abaqus'),
    reads: '`*MATRIX OUTPUT` in the matrix input and coordinate formats.',
    omits: 'Substructures as user elements.',
  },
  {
    id: 'matlab-script',
    name: 'MATLAB script',
    textSignature: /^[ \t]*(?:[^%#\n"]{0,200}; *)?[A-Za-z][\w.]* *= *([^\n,;=%]{0,200}[[(]|[-+.\deE]+ *;)/m,
    reader: () => import('./readers/matlab-script'),
    reads:
      'Constants: literals, arithmetic, ranges, `eye`, `zeros`, `ones`, `diag`, `linspace`, `logspace`, `sqrt`, `sin` and the like.',
    omits:
      'The script is never run. A variable set by a loop, a condition, an index or another function is left out with a warning, as is all that uses it.',
  },
  {
    id: 'table',
    name: 'Text table',
    maxBytes: FILE_LIMITS.tableBytes,
    reader: () => import('./readers/table'),
    reads: 'CSV, TSV and aligned text. Any text that matches no other format is read so.',
  },
] as const satisfies readonly FileFormat[];

export type FormatId = (typeof DECLARED_FORMATS)[number]['id'];

export const FILE_FORMATS: readonly FileFormat<FormatId>[] = DECLARED_FORMATS;

export const formatOf = (id: FormatId): FileFormat<FormatId> => FILE_FORMATS.find((format) => format.id === id)!;
