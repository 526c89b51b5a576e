/** Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design", 1996. */
import { requireDenseEntries } from '../../base/limits';
import type { AnyMatrix } from '../../linalg/types';
import { denseOf, Entries, isCount, type Symmetry } from '../entries';
import { requireSparseSize } from '../limits';
import { Lines, warnOfOpenEnd, wordsOf } from '../lines';
import { quoted, type Reader } from '../reader';

const NUMBERS_PER_ENTRY: Record<string, number> = { pattern: 0, real: 1, double: 1, integer: 1, complex: 2 };
const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'];

interface Header {
  rows: number;
  cols: number;
  /** Numbers in an entry's value. */
  parts: number;
  symmetry: Symmetry;
}

/** Fills `numbers` from the line of entry k. */
function readEntry(lines: Lines, numbers: Float64Array, k: number, total: number): void {
  const count = lines.nextNumbers(numbers, '%') ?? lines.cutOff(`entry ${k + 1} of ${total}`);
  if (count === numbers.length) return;
  if (count < numbers.length && lines.left === 0) lines.cutOff(`the end of entry ${k + 1} of ${total}`);
  lines.fail(`an entry has ${numbers.length} numbers in this file, but this line has ${count}`);
}

function readCoordinates(lines: Lines, { rows, cols, parts, symmetry }: Header, count: number): AnyMatrix {
  requireSparseSize('The matrix', rows, cols);
  // A line takes at least four characters, so a false count cannot claim much memory.
  const entries = new Entries(parts === 2, Math.min(count, lines.left >> 2) * (symmetry === 'general' ? 1 : 2));
  const numbers = new Float64Array(2 + parts);
  let side = 0;
  for (let k = 0; k < count; k++) {
    readEntry(lines, numbers, k, count);
    const i = numbers[0];
    const j = numbers[1];
    if (!isCount(i - 1) || !isCount(j - 1) || i > rows || j > cols)
      lines.fail(`the place (${i}, ${j}) is outside ${rows} × ${cols}`);
    side ||= Math.sign(i - j);
    if (symmetry !== 'general' && side * (i - j) < 0)
      lines.fail(`a ${symmetry} file lists one triangle, but this one has entries on both sides of the diagonal`);
    entries.put(i - 1, j - 1, parts ? numbers[2] : 1, parts === 2 ? numbers[3] : 0, symmetry);
  }
  return entries.toMatrix(rows, cols);
}

function readArray(lines: Lines, { rows, cols, parts, symmetry }: Header): AnyMatrix {
  requireDenseEntries('The matrix', rows, cols);
  const skew = symmetry === 'skew-symmetric';
  const count = symmetry === 'general' ? rows * cols : (rows * (rows + (skew ? -1 : 1))) / 2;
  if (count > lines.left) lines.cutOff(`the end of its ${count} entries`);
  const numbers = new Float64Array(parts);
  const re = new Float64Array(rows * cols);
  const im = parts === 2 ? new Float64Array(rows * cols) : undefined;
  for (let j = 0, k = 0; k < count; j++) {
    for (let i = symmetry === 'general' ? 0 : j + Number(skew); i < rows; i++, k++) {
      readEntry(lines, numbers, k, count);
      const at = i + j * rows;
      const mirror = j + i * rows;
      re[at] = numbers[0];
      if (im) im[at] = numbers[1];
      if (symmetry === 'general' || i === j) continue;
      re[mirror] = skew ? -re[at] : re[at];
      if (im) im[mirror] = symmetry === 'symmetric' ? im[at] : -im[at];
    }
  }
  return denseOf(rows, cols, re, im);
}

export const read: Reader = ({ text, stem, progress }, found) => {
  const lines: Lines = new Lines(text, progress);
  const [, object, layout, field, symmetry] = wordsOf(lines.nextFilled()!.toLowerCase());
  const expect = (word: string | undefined, known: string[]): void => {
    if (!word || !known.includes(word))
      lines.fail(`the header has ${word ? quoted(word) : 'nothing'} where one of ${known.join(', ')} belongs`);
  };
  expect(object, ['matrix']);
  expect(layout, ['coordinate', 'array']);
  expect(field, Object.keys(NUMBERS_PER_ENTRY).slice(layout === 'array' ? 1 : 0));
  expect(symmetry, SYMMETRIES);
  const size = wordsOf(lines.nextFilled('%') ?? lines.cutOff('the size'));
  const rows = lines.count(size[0]);
  const cols = lines.count(size[1]);
  if (symmetry !== 'general' && rows !== cols) lines.fail(`a ${symmetry} matrix cannot be ${rows} × ${cols}`);
  const header = { rows, cols, parts: NUMBERS_PER_ENTRY[field], symmetry: symmetry as Symmetry };
  const matrix = layout === 'array' ? readArray(lines, header) : readCoordinates(lines, header, lines.count(size[2]));
  if (lines.nextFilled('%') !== undefined) lines.fail('there are more entries than the header declares');
  warnOfOpenEnd(text, found);
  found.add(stem, matrix);
};
