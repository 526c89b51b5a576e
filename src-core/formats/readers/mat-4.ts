/** MathWorks, "MAT-File Format", level 4: five 32-bit numbers, a name and the data, for each matrix. */
import { requireDenseEntries } from '../../base/limits';
import type { SparseMatrix } from '../../linalg/types';
import { bytesAt, latin1, readNumbers, widthOf, type NumberType } from '../binary';
import { denseOf, Entries, isCount } from '../entries';
import { requireSparseSize } from '../limits';
import { damaged, type Reader } from '../reader';

const PRECISIONS: NumberType[] = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'];

/** A table with the columns i, j, real part and perhaps imaginary part. Its last row gives the size. */
function fromTable(table: Float64Array, height: number, width: number, place: string): SparseMatrix {
  const rows = table[height - 1];
  const cols = table[2 * height - 1];
  if (width < 3 || width > 4 || !isCount(rows) || !isCount(cols)) damaged(place, 'the sparse matrix has no size');
  requireSparseSize(`The matrix at ${place}`, rows, cols);
  const entries = new Entries(width === 4, height);
  for (let k = 0; k < height - 1; k++) {
    const i = table[k] - 1;
    const j = table[height + k] - 1;
    if (!isCount(i) || !isCount(j) || i >= rows || j >= cols)
      damaged(place, `the place (${i + 1}, ${j + 1}) is outside ${rows} × ${cols}`);
    entries.put(i, j, table[2 * height + k], table[3 * height + k]);
  }
  return entries.toMatrix(rows, cols);
}

export const read: Reader = ({ bytes, progress }, found) => {
  for (let at = 0; at < bytes.length; progress(at / bytes.length)) {
    const header = bytesAt(bytes, at, 20, `byte ${at}`);
    // The type's decimal digits are the byte order, 0, the precision and the class.
    const littleEndian = header[1] + header[2] + header[3] === 0;
    const [type, rows, cols, complex, nameLength] = readNumbers(header, 'uint32', littleEndian);
    const precision = PRECISIONS[Math.floor(type / 10) % 10];
    const kind = type % 10;
    if (Math.floor(type / 100) !== (littleEndian ? 0 : 10) || !precision || kind > 2 || complex > 1)
      damaged(`byte ${at}`, 'no variable begins here');
    const name = latin1(bytesAt(bytes, at + 20, nameLength, `byte ${at}`)).split('\0')[0];
    const place = `variable ${name}, byte ${at}`;
    const length = rows * cols * widthOf(precision);
    const data = bytesAt(bytes, at + 20 + nameLength, length * (1 + complex), place);
    at += 20 + nameLength + data.length;
    requireDenseEntries(`The variable ${name}`, rows, cols);
    const part = (k: number): Float64Array =>
      readNumbers(data.subarray(k * length, (k + 1) * length), precision, littleEndian);
    if (kind === 1) found.skip(name, 'text');
    else if (kind === 2) found.add(name, fromTable(part(0), rows, cols, place));
    else found.add(name, denseOf(rows, cols, part(0), complex ? part(1) : undefined));
  }
};
