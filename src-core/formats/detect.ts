/** Tells a format by content. Endings say little: `.mtx`, `.txt` and `.dat` each stand for several. */
import { latin1 } from './binary';
import type { FormatId } from './contents';

/** How much of a text its format is told by. */
export const TELLING_LENGTH = 100_000;
const HDF5 = '\x89HDF\r\n\x1a\n';

/** Level 4 has no signature, but its type is a small number, and a name follows the header. */
function isMat4(start: string): boolean {
  // eslint-disable-next-line no-control-regex -- these are bytes
  return /^([\0-4]\0\0\0.{8}[\0\x01]\0\0\0.\0\0\0|\0\0[\x03\x04].{9}\0\0\0[\0\x01]\0\0\0.)[\w]/s.test(start);
}

/** The formats that are not decoded as text first. A Universal File may hold binary blocks. */
export function detectBinary(bytes: Uint8Array): FormatId | undefined {
  const start = latin1(bytes.subarray(0, 1024));
  if (start.startsWith(HDF5, 512) || start.startsWith(HDF5) || start.startsWith('MATLAB 7.3 MAT')) return 'mat-7.3';
  // eslint-disable-next-line no-control-regex -- these are bytes
  if (/^MATLAB 5\.0 MAT/.test(start) || /^.{124}(\0\x01IM|\x01\0MI)/s.test(start)) return 'mat-5';
  if (start.startsWith('\x93NUMPY')) return 'npy';
  if (start.startsWith('PK\x03\x04')) return /^.{30}[^\0]{1,300}?\.npy/s.test(start) ? 'npz' : 'xlsx';
  if (isMat4(start)) return 'mat-4';
  if (/^\s*-1 *\r?\n *\d+b?\b/.test(start) && /\n {4}58b/.test(latin1(bytes))) return 'universal';
}

/** Continues a sentence about a binary file that no reader takes. */
export function describeUnreadable(bytes: Uint8Array): string {
  const start = latin1(bytes.subarray(0, 32));
  if (start.startsWith('\xd0\xcf\x11\xe0'))
    return 'is an Excel 97 workbook, or one locked by a password. Save it as .xlsx without a password, or as CSV.';
  if (start.startsWith('\x1f\x8b')) return 'is compressed with gzip. Unpack it first.';
  if (start.startsWith('Octave-1-')) return "is in Octave's binary format. Save it with save -v7 or save -text.";
  if (['\x18\0\0\0', '\0\0\0\x18'].includes(start.slice(0, 4)))
    return 'looks like a binary OP4 file. Have Nastran write it as text: FORM=FORMATTED in the ASSIGN statement.';
  return 'is binary, and cut off or in no format that Polewright reads. Export it as MAT, NumPy, Matrix Market or text.';
}

const TEXT_SIGNS: [FormatId, RegExp][] = [
  ['matrix-market', /^[^]{0,300}%MatrixMarket/i],
  ['json', /^\s*(\{|\[\s*\[)/],
  ['universal', /^\s* {2}-1 *\n\s*\d{1,4}(b .*| *)\n|^\s*-1 *\n\s*(15|18|55|58|82|151|164|2411|2412|2420) *\n.*\S +\S/],
  ['octave-text', /^[#%] name: .*\n\s*[#%] type: /m],
  ['harwell-boeing', /^.*\n[ \d]+\n *[RCPI][SUHZR][AE] +\d+ +\d+ +\d+/i],
  ['nastran-op4', /^\s*\d+ *-?\d+ +\d+ +[1-4][A-Z].*\d[ED]\d+\.\d+/i],
  ['nastran-dmig', /^DMIG[* ,\t]/im],
  // Five numbers a line could be any table; Abaqus writes four whole ones and then a long exponent form.
  [
    'abaqus',
    /^\s*(\*.*\n\s*)*-?\d+, *\d{1,2}, +-?\d+, *\d{1,2}, +-?\d\.\d{6,}e[+-]\d+ *(\n|$)|^\s*1 1 +\d\.\d{15}e[+-]\d+ *\n|^(\*.*\n)*\*MATRIX/i,
  ],
  ['matlab-script', /^[ \t]*(?:[^%#\n"]{0,200}; *)?[A-Za-z][\w.]* *= *([^\n,;=%]{0,200}[[(]|[-+.\deE]+ *;)/m],
];

export function detectText(text: string): FormatId {
  const start = text.slice(0, TELLING_LENGTH);
  return TEXT_SIGNS.find(([, sign]) => sign.test(start))?.[0] ?? 'table';
}
