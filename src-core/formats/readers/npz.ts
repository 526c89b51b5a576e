/** NumPy's .npz, and in it the arrays over which `scipy.sparse.save_npz` spreads one matrix. */
import { LIMITS } from '../../base/limits';
import * as sparse from '../../linalg/sparse/matrix';
import type { SparseMatrix } from '../../linalg/types';
import { Entries, fromCompressedColumns, isCount } from '../entries';
import { requireSparseSize, requireVariableCount } from '../limits';
import { damaged, type Reader } from '../reader';
import { membersOf } from '../zip';
import { readArray, readHeader } from './npy';

type Part = (name: string) => { rows: number; re: Float64Array; im?: Float64Array };

/** Undefined for a layout that is not read. */
function readSparse(layout: string, part: Part, place: string): SparseMatrix | undefined {
  const [rows, cols] = part('shape').re;
  const { re, im, rows: height } = part('data');
  if (!isCount(rows) || !isCount(cols)) damaged(place, 'the shape is impossible');
  requireSparseSize('The matrix', rows, cols);
  if (layout === 'csc' || layout === 'csr') {
    const stored = { starts: part('indptr').re, rowIndices: part('indices').re, re, im };
    if (layout === 'csc') return fromCompressedColumns({ rows, cols, ...stored }, place);
    const { i, j, ...values } = sparse.toTriplets(fromCompressedColumns({ rows: cols, cols: rows, ...stored }, place));
    return sparse.fromTriplets(rows, cols, { i: j, j: i, ...values });
  }
  const entries = new Entries(im !== undefined);
  const isInside = (i: number, j: number): boolean => isCount(i) && isCount(j) && i < rows && j < cols;
  if (layout === 'coo') {
    const i = part('row').re;
    const j = part('col').re;
    re.forEach((value, k) =>
      isInside(i[k], j[k])
        ? entries.put(i[k], j[k], value, im?.[k])
        : damaged(place, `entry ${k + 1} lies outside ${rows} × ${cols}`),
    );
  } else if (layout === 'dia') {
    const offsets = part('offsets').re;
    re.forEach((value, k) => {
      const j = Math.floor(k / height);
      if (isInside(j - offsets[k % height], j)) entries.put(j - offsets[k % height], j, value, im?.[k]);
    });
  } else return undefined;
  return entries.toMatrix(rows, cols);
}

export const read: Reader = ({ bytes, stem, progress }, found) => {
  const members = membersOf(bytes).filter(({ name }) => name.endsWith('.npy'));
  requireVariableCount(members.length);
  for (const { name, size, unpackStart } of members) {
    found.willUnpack(size);
    // An entry takes at least a byte, so only such a member can have too many.
    if (size > LIMITS.denseEntries) readHeader(unpackStart(), `member ${name}`);
  }
  const arrays = new Map(
    members.map(({ name, unpack }, k) => {
      progress(k / members.length);
      return [name.slice(0, -4), readArray(unpack(), `member ${name}`)];
    }),
  );
  for (const [key, array] of [...arrays]) {
    const prefix = /^(.+\.)?format$/.exec(key)?.[0].slice(0, -6);
    if (prefix === undefined || !('what' in array) || !arrays.has(`${prefix}shape`)) continue;
    const name = prefix.slice(0, -1) || stem;
    const part: Part = (own) => {
      const numbers = arrays.get(prefix + own);
      arrays.delete(prefix + own);
      if (!numbers || 'what' in numbers) damaged(`matrix ${name}`, `its array "${own}" is missing`);
      return 'data' in numbers ? { rows: numbers.rows, re: numbers.data } : numbers;
    };
    const matrix = array.text === 'bsr' ? undefined : readSparse(array.text ?? '', part, `matrix ${name}`);
    if (!matrix) damaged(`matrix ${name}`, `the layout ${array.text} is not read. Save it after .tocsr()`);
    found.add(name, matrix);
    for (const own of ['format', '_is_array']) arrays.delete(prefix + own);
  }
  for (const [name, array] of arrays) {
    if ('what' in array) found.skip(name, array.what);
    else found.add(name, array);
  }
};
