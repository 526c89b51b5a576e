/** Finds the numbers in a grid, and tells titles, headings and labels from them. */
import type { ReadOptions } from '../contents';
import { damaged, listed, quoted, type Findings } from '../reader';
import { hasNumber, isBlank, isEmpty, isNumber, textOf } from './rows';
import type { Row } from './split';
import { mayBeSummary, withoutSummaries } from './summaries';
import { mayBeTouching } from './touching';

export interface Layout {
  data: Row[];
  /** The places of the columns of numbers, and of those of text. */
  columns: number[];
  textColumns: number[];
  labelColumn?: number;
  /** Cells by place, as in `data`. */
  heading?: string[];
  units?: string[];
  /** The text above, where it is a single cell. */
  title?: string;
}

/** Tables that stand below each other: text after an empty line begins the next. */
export function sectionsOf(rows: Row[]): Row[][] {
  const sections: Row[][] = [[]];
  let filled = false;
  let gap = false;
  for (const row of rows) {
    if (isEmpty(row)) {
      gap = true;
      continue;
    }
    const numeric = hasNumber(row);
    if (filled && gap && !numeric && !/^[-+.]?\d/.test(textOf(row))) {
      sections.push([]);
      filled = false;
    }
    sections[sections.length - 1].push(row);
    [filled, gap] = [filled || numeric, false];
  }
  return sections;
}

/** A number with a slip in it is no vote against, so that it is refused instead of its column being set aside. */
function voteForNumbers(cell: Row['cells'][number]): number {
  if (isNumber(cell)) return 1;
  return /^-?\d+[.,]\d+[^\d.,:]/.test(`${cell}`) ? 0 : -1;
}

/** A column is one of numbers if they are at least half of its cells. */
function sortColumns(rows: Row[]): Pick<Layout, 'columns' | 'textColumns'> {
  const balance: (number | undefined)[] = [];
  for (const { cells } of rows) {
    cells.forEach((cell, j) => {
      if (!isBlank(cell)) balance[j] = (balance[j] ?? 0) + voteForNumbers(cell);
    });
  }
  const places = [...balance.keys()].filter((j) => balance[j] !== undefined);
  return { columns: places.filter((j) => balance[j]! >= 0), textColumns: places.filter((j) => balance[j]! < 0) };
}

/** The width of most rows, the later ones deciding a tie. */
function usualWidth(rows: Row[]): number {
  const counts = new Map<number, number>();
  let usual = 0;
  for (const { cells } of rows) {
    const width = cells.findLastIndex(isNumber) + 1;
    counts.set(width, (counts.get(width) ?? 0) + 1);
    if (counts.get(width)! >= (counts.get(usual) ?? 0)) usual = width;
  }
  return usual;
}

/** Titles, headings and settings such as "Rate, 1000" stand above the first row of data. */
function firstDataRow(rows: Row[]): number {
  const head = rows.slice(0, 1000);
  const numeric = head.filter(hasNumber);
  const width = usualWidth(numeric);
  const { columns } = sortColumns(numeric.filter(({ cells }) => cells.findLastIndex(isNumber) + 1 === width));
  const isText = (cell: string | number | undefined): boolean => !isBlank(cell) && !isNumber(cell);
  const isData = (row: Row): boolean => {
    const numbers = columns.filter((j) => isNumber(row.cells[j])).length;
    const words = columns.filter((j) => isText(row.cells[j]) && !/^[-+.]?\d+[.,\d]/.test(String(row.cells[j])));
    if (words.length > 0) return numbers > words.length;
    return hasNumber(row) && !(numbers < columns.length / 2 && isText(row.cells[0]));
  };
  const headsSummaries = (k: number): boolean =>
    head[k].cells.filter((cell) => !isBlank(cell)).length === 1 &&
    head.slice(0, k).some(isData) &&
    head.slice(k).filter(hasNumber).every(mayBeSummary);
  // Settings with a name in front look like labelled data, but a full heading follows them.
  const heading = head.findLastIndex(
    (row, k) =>
      !hasNumber(row) &&
      k < 100 &&
      !headsSummaries(k) &&
      head.slice(k).some(isData) &&
      head.slice(0, k).every(({ cells }) => !isNumber(cells[0])),
  );
  // Below a heading, a full row with any number is data, so that a slip in it is refused and the row is not lost.
  const isFull = (row: Row): boolean =>
    head[heading]?.cells.length === row.cells.length &&
    columns.some((j) => isNumber(row.cells[j])) &&
    columns.every((j) => !isBlank(row.cells[j]) && !isBlank(head[heading].cells[j]));
  return head.findIndex((row, k) => k > heading && (isData(row) || isFull(row)));
}

const UNIT =
  /^([[(].*[\])]|[-%1]|°.?|(?:[kMGmµμnc]?(?:m|s|g|N|Pa|W|V|A|Hz|J|K|l|L|bar|Nm|h|min|rad|deg|rpm|psi|in|ft|lbf?|C)[²³\d^]*[/·* ]?)+)$/;

/** 0, 1, 2 or 1, 2, 3. */
const isCounting = (cells: (string | number)[]): boolean =>
  cells.length > 0 &&
  /^[01]$/.test(String(cells[0])) &&
  cells.every((cell, k) => String(cell) === String(Number(cells[0]) + k));

function hasNumberedHeading([first, ...rest]: Row[], columns: number[], found: Findings): boolean {
  const numbers = columns.map((j) => first.cells[j]).filter((cell) => !isBlank(cell));
  if (rest.length === 0 || !isCounting(numbers)) return false;
  // An empty corner above row labels, as pandas writes it.
  if (isBlank(first.cells[0]) && !isBlank(rest[0].cells[0])) return true;
  const fractional = rest.slice(0, 20).some(({ cells }) => cells.some((cell) => /\d[.,]\d/.test(String(cell))));
  if (numbers.length > 2 && fractional && (String(numbers[0]) === '0' || rest.length === numbers.length)) {
    found.ambiguities.push({
      option: 'heading',
      question: `Line ${first.line} (${listed(numbers, 4)}) may number the columns, or be a row of data.`,
      choices: [
        { value: 'no', label: 'it is data' },
        { value: 'yes', label: 'it is a heading' },
      ],
    });
  }
  return false;
}

/** Undefined for a section without numbers. */
export function layOut(section: Row[], options: ReadOptions, found: Findings): Layout | undefined {
  let start = firstDataRow(section);
  if (start < 0) return undefined;
  const end = section.findLastIndex((row) => hasNumber(row) || /^[-+.]?\d/.test(textOf(row))) + 1;
  if (end < section.length) found.warn(`What stands below the data was left out: ${quoted(textOf(section[end]))}.`);
  const rows = section.slice(0, start).concat(withoutSummaries(section.slice(start, end), found));
  const sorted = sortColumns(rows.slice(start).slice(0, 5000));
  const named = start > 0 && sorted.columns.every((j) => !isBlank(rows[start - 1].cells[j]));
  if (
    !named &&
    (options.heading ? options.heading === 'yes' : hasNumberedHeading(rows.slice(start), sorted.columns, found))
  )
    start++;
  const data = rows.slice(start);
  if (data.length === 0) return undefined;
  const { columns, textColumns } = data.length > 5000 ? sortColumns(data) : sortColumns(data.slice(0, 5000));
  if (columns.length === 0) damaged(`line ${data[0].line}`, 'no column holds numbers throughout');

  const last = columns[columns.length - 1];
  const asHeading = (row: Row | undefined): string[] | undefined => {
    // R and aligned text leave out the corner above the row labels.
    const shifted = row?.cells.length === last && data[0].cells.length === last + 1 && textColumns[0] === 0;
    const cells = row && [...(shifted ? [''] : []), ...row.cells.map(String)];
    if (!cells || cells.findLastIndex(Boolean) >= Math.max(data[0].cells.length, last + 1)) return undefined;
    return cells;
  };
  const covers = (cells: string[] | undefined): boolean =>
    !!cells && columns.filter((j) => cells[j]).length >= Math.max(1, columns.length - Number(!cells[0]));
  const upper = asHeading(rows[start - 2]);
  const lower = asHeading(rows[start - 1]);
  const hasUnits =
    covers(upper) &&
    !!lower &&
    columns.some((j) => lower[j]) &&
    columns.length > 1 &&
    columns.every((j) => !lower[j] || (lower[j].length < 20 && UNIT.test(lower[j])));
  const loneHeading = covers(lower) ? lower : undefined;
  const heading = hasUnits ? upper : loneHeading;
  const headingRows = hasUnits ? 2 : Number(heading !== undefined);

  const above = rows.slice(0, start - headingRows);
  const numbered = above
    .filter((row) => hasNumber(row) || row.cells.some((cell) => mayBeTouching(String(cell))))
    .map(({ line }) => line);
  if (numbered.length > 0) found.warn(`Taken for a title and left out, though with numbers: line ${listed(numbered)}.`);
  const titled = rows.slice(0, start).findLast(({ cells }) => cells.filter((cell) => !isBlank(cell)).length === 1);
  const isIndex = heading && !heading[columns[0]] && columns.length > 1;
  return {
    data,
    columns: isIndex ? columns.slice(1) : columns,
    textColumns,
    labelColumn: isIndex ? columns[0] : textColumns.find((j) => j < columns[0]),
    heading,
    units: hasUnits ? lower : undefined,
    title: titled && textOf(titled),
  };
}
