/**
 * Tables that stand side by side, parted by empty columns. One table may have such a column too, for looks or for a dead
 * channel, so it takes a further sign to part them.
 */
import type { Findings } from '../reader';
import { hasNumber, isBlank, isEmpty, isNumber } from './rows';
import type { Row } from './split';

interface Block {
  rows: Row[];
  /** Its rows with numbers, how many numbers the last of them has, and the rows of text above them. */
  data: Row[];
  width: number;
  above: Row[];
}

/** The first place of each run of columns that hold anything. */
function startsOfRuns(rows: Row[]): number[] {
  const isFilled: boolean[] = [];
  for (const { cells } of rows) for (let j = 0; j < cells.length; j++) isFilled[j] ||= !isBlank(cells[j]);
  return [...isFilled.keys()].filter((j) => isFilled[j] && !isFilled[j - 1]);
}

function blockOf(all: Row[], from: number, to?: number): Block {
  const rows = all.map(({ line, cells, offset = 0 }) => ({
    line,
    offset: offset + from,
    cells: cells.slice(from, to),
  }));
  const data = rows.filter(hasNumber);
  const width = data.at(-1)?.cells.filter(isNumber).length ?? 0;
  return { rows, data, width, above: rows.filter((row) => row.line < data[0]?.line && !isEmpty(row)) };
}

/** A run without numbers, such as labels or notes, belongs to the block on its right, or else to the last. */
function blocksOf(rows: Row[]): Block[] {
  const starts = startsOfRuns(rows);
  if (starts.length < 2) return [];
  const ends = starts.flatMap((from, k) => {
    const hasNumbers = rows.some(({ cells }) => hasNumber({ cells: cells.slice(from, starts[k + 1]) }));
    return hasNumbers ? [starts[k + 1]] : [];
  });
  return ends.map((end, k) => blockOf(rows, k === 0 ? 0 : ends[k - 1], k === ends.length - 1 ? undefined : end));
}

const wordsOf = (row?: Row): (string | number)[] => row?.cells.filter((cell) => !isBlank(cell)) ?? [];

function areApart(blocks: Block[]): boolean {
  const wide = blocks.filter(({ width }) => width > 1);
  const [first] = blocks;
  const hasHeadings = blocks.every(({ above, width }) => wordsOf(above.at(-1)).length >= width);
  const hasTitles = blocks.every(({ above }) => above.some((row) => wordsOf(row).length === 1));
  const isSquare = first.width > 1 && first.width === first.data.length;
  const tallest = blocks.reduce((most, { data }) => Math.max(most, data.length), 0);
  // A single column under its heading that ends early is one with gaps.
  const isShort = ({ data, width }: Block): boolean => data.length < tallest && (width > 1 || !hasHeadings);
  if (wide.length === 0) return false;
  if (blocks.some(isShort)) return true;
  if (!hasHeadings) return hasTitles || isSquare;
  const headings = new Set(wide.map(({ above }) => wordsOf(above.at(-1)).join()));
  return hasTitles && (isSquare || headings.size < wide.length);
}

/** The rows of each table, from the left; undefined if the rows are one table. */
export function tablesSideBySide(rows: Row[], found: Findings): Row[][] | undefined {
  const blocks = blocksOf(rows);
  if (blocks.length < 2) return undefined;
  if (areApart(blocks)) return blocks.map((block) => block.rows);
  if (blocks.some(({ width }) => width > 1)) {
    found.warn(
      `An empty column parts the numbers from line ${blocks[0].data[0].line} on, which were read as one table. ` +
        'If they are several, put each below the other, under its name and after an empty line.',
    );
  }
}
