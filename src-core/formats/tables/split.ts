/** Text to rows of cells. The separator is the one under which most digits end up in numbers. */
import Papa from 'papaparse';
import type { ReadOptions } from '../contents';
import { damaged, quoted, type Findings } from '../reader';
import { isNumeric } from './cell';
import { withNumbersParted } from './touching';

export interface Row {
  /** The number of its line in the file, or of its row in the sheet. */
  line: number;
  /** Text comes trimmed; a workbook gives numbers as they are. */
  cells: (string | number)[];
  /** How many columns stand to the left of these cells, in another table. */
  offset?: number;
}

export type Separator = NonNullable<ReadOptions['separator']>;
type TextRow = { line: number; cells: string[] };

/** In the order in which they win a tie. */
const DELIMITERS: Record<Separator, string> = { tab: '\t', semicolon: ';', bar: '|', comma: ',', space: ' ' };
const SAMPLE_LINES = 200;

const unquoted = (cell: string): string => (/^".*"$/s.test(cell) ? cell.slice(1, -1).trim() : cell);

function splitRows(text: string, separator: Separator): TextRow[] {
  if (separator === 'space') {
    return withNumbersParted(text.split('\n')).map((line, k) => ({
      line: k + 1,
      cells: (line.match(/"[^"]*"|[^ \t]+/g) ?? []).map((cell) => unquoted(cell.trim())),
    }));
  }
  const { data } = Papa.parse<string[]>(text, { delimiter: DELIMITERS[separator], newline: '\n' });
  let line = 1;
  return data.map((cells) => {
    const row = { line: line++, cells: cells.map((cell) => unquoted(cell.trim())) };
    for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    return row;
  });
}

function scoreOf(sample: string, separator: Separator): number {
  const rows = splitRows(sample, separator).filter(({ cells }) => cells.some(isNumeric));
  const digits = rows
    .flatMap(({ cells }) => cells.filter(isNumeric))
    .join('')
    .replace(/\D/g, '').length;
  const widths = new Set(rows.map(({ cells }) => cells.findLastIndex(isNumeric)));
  // Among equals, rows of one length win; and a separator that parts nothing comes last.
  return digits + (widths.size === 1 ? 0.5 : 0) + (rows.some(({ cells }) => cells.length > 1) ? 0.25 : 0);
}

/** Lines such as 12,5 are two whole numbers, or one with a decimal comma. */
function settleSingleCommas(sample: string, { decimal }: ReadOptions, found: Findings): Separator {
  const lines = sample.split('\n').map((line) => line.trim());
  const data = lines.filter((line) => /^[-+−(]?[\d.]/.test(line));
  if (data.length === 0 || !data.every((line) => line.includes(',') && isNumeric(line))) return 'comma';
  if (decimal === 'comma' || data.some((line) => /,0\d/.test(line) && !/,\d{3}\b/.test(line))) return 'semicolon';
  const heading = lines.slice(0, lines.indexOf(data[0])).findLast(Boolean);
  if (heading?.includes(',') || data.some((line) => /^0,0$|,.*,/.test(line) && !/,\d{3}\b/.test(line))) return 'comma';
  const question = `A line such as ${quoted(data[0])} may be two numbers or one.`;
  if (heading === undefined && !data.some((line) => /,\d{3}/.test(line))) {
    if (!decimal) found.warn(`${question} It was read as two; for one, set the decimal mark to the comma.`);
  } else {
    const choices = [
      { value: 'comma', label: 'commas part the columns' },
      { value: 'semicolon', label: 'commas belong to the numbers' },
    ];
    found.ambiguities.push({ option: 'separator', question, choices });
  }
  return 'comma';
}

function chooseSeparator(text: string, options: ReadOptions, found: Findings): Separator {
  const lines = text.slice(0, 2_000_000).split('\n');
  const sample = lines
    .slice(0, Math.min(SAMPLE_LINES, Math.max(1, lines.length - Number(text.length > 2_000_000))))
    .join('\n');
  const scores = (Object.keys(DELIMITERS) as Separator[]).map((name) => ({ name, score: scoreOf(sample, name) }));
  const { name } = scores.reduce((best, next) => (next.score > best.score ? next : best));
  return name === 'comma' ? settleSingleCommas(sample, options, found) : name;
}

/** A comment above the numbers may hold the heading, as NumPy writes it; other comments go, and leave their line. */
function withoutComments(text: string): string {
  const firstNumber = text.search(/^[ \t"]*[-+−]?\.?\d/m);
  return text.replace(/^ *(?:#(?![A-Z/]+\b[!0-9/]*[,;\t])(?![,;\t])|%|\/\/)(.*)$/gm, (_, rest: string, at: number) =>
    at < firstNumber && /^\s*[\p{L}"]/u.test(rest) ? rest.trim() : '#',
  );
}

export function splitTable(
  whole: string,
  options: ReadOptions,
  found: Findings,
): { rows: Row[]; separator: Separator } {
  // Excel's own hint.
  const [hint = '', hinted] = /^"?sep=(.)"?(?=\n)/i.exec(whole) ?? [];
  const text = withoutComments(whole.slice(hint.length));
  const separator =
    options.separator ??
    (Object.keys(DELIMITERS) as Separator[]).find((name) => DELIMITERS[name] === hinted) ??
    chooseSeparator(text, options, found);
  const rows = splitRows(text, separator).filter(({ cells }) => cells.length !== 1 || cells[0] !== '#');
  const last = rows[rows.length - 1];
  if (last?.cells.some((cell) => /\n.*\d/.test(cell))) damaged(`line ${last.line}`, 'a quotation mark is never closed');
  return { rows, separator };
}
