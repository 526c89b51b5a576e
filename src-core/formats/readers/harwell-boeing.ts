/** Duff, Grimes and Lewis, "Users' Guide for the Harwell-Boeing Sparse Matrix Collection", 1992; also Rutherford-Boeing. */
import { fromCompressedColumns, type Symmetry } from '../entries';
import { mirrored } from '../freedoms';
import { Lines, wordsOf } from '../lines';
import { quoted, type Reader } from '../reader';

const SYMMETRIES: Record<string, Symmetry> = { S: 'symmetric', Z: 'skew-symmetric', H: 'hermitian' };

export const read: Reader = ({ text, stem, progress }, found) => {
  const lines: Lines = new Lines(text, progress);
  const next = (): string => lines.next() ?? lines.cutOff('the end of the header');
  next();
  const hasRightHandSides = Number(wordsOf(next())[4]) > 0;
  const [[field, shape, assembly], ...size] = wordsOf(next().toUpperCase());
  const [rows, cols, count] = [0, 1, 2].map((k) => lines.count(size[k]));
  const symmetry = SYMMETRIES[shape];
  if (assembly === 'E') lines.fail('the matrix is stored element by element. Assemble it first');
  if (symmetry && rows !== cols) lines.fail(`a ${symmetry} matrix cannot be ${rows} × ${cols}`);
  const formats = (next().match(/\([^)]*\)/g) ?? []).slice(0, 3).map((format) => {
    const [, repeat, width] =
      /^\((?:\d+P,?)?([1-9]\d*)?\(?(?:\dP)?[IEDFG](\d+)/i.exec(format.replaceAll(' ', '')) ??
      lines.fail(`the format ${quoted(format)} is unknown`);
    return [Number(width), Number(repeat ?? 1)];
  });
  if (formats.length < (field === 'P' ? 2 : 3)) lines.fail('a Fortran format is missing');
  if (hasRightHandSides) {
    next();
    found.skip('right-hand sides', 'not part of the matrix');
  }
  const list = (k: number, length: number, what: string): Float64Array =>
    lines.fields(length, formats[k][0], formats[k][1], what);
  const starts = list(0, cols + 1, 'the column pointers');
  const rowIndices = list(1, count, 'the row indices');
  if (starts[cols] !== count + 1)
    lines.fail(`the header declares ${count} entries, but the pointers ${starts[cols] - 1}`);
  const values = field === 'P' ? undefined : list(2, field === 'C' ? 2 * count : count, 'the values');
  const [re, im] = field === 'C' ? [0, 1].map((side) => values!.filter((_, k) => k % 2 === side)) : [values];
  const stored = { rows, cols, starts, rowIndices, re, im, base: 1 };
  const half = fromCompressedColumns(stored, 'the indices');
  if (symmetry && !mirrored(half)) lines.fail(`a ${symmetry} file lists one triangle, but this one lists both`);
  found.add(stem, symmetry ? fromCompressedColumns({ ...stored, symmetry }, 'the indices') : half);
};
