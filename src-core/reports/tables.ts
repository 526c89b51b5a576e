/** A view's tables, key values and checks as blocks that fit a page. */
import type { Check } from '../analyses/analysis';
import { formatNumber } from '../base/format';
import type { FrequencyUnit } from '../figures/settings';
import { formatCell, isFormula, isNumeric, labelWithUnit, tableInUnit, valueInUnit, withUnit } from '../figures/units';
import type { Cell, KeyValue, Table } from '../figures/view';
import { sortedIndices, sum } from '../linalg/vector';
import type { Inline, TableBlock, TableCell } from './blocks';

/** A longer table belongs in an exported file. */
const MAX_ROWS = 50;
const MAX_COLUMNS = 40;
/** Characters across a page at the usual size, and the smallest share of that size that still reads well. */
const LINE_LENGTH = 94;
const SMALLEST_SCALE = 0.8;
const PADDING = 2.5;

function inlineOf(cell: Cell): Inline {
  if (isFormula(cell)) return cell;
  return isNumeric(cell) ? formatCell(cell).replaceAll('-', '−').replaceAll(' ', '\u00a0') : formatCell(cell);
}

/** For each column the characters that it cannot do without, and those that it would like. */
function widthsOf(rows: TableCell[][], heading: string[] = []): { least: number; most: number }[] {
  const longest = (texts: string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 1);
  return (rows[0] ?? heading).map((_, j) => {
    const texts = rows
      .map((row) => row[j].content)
      .map((content) => (typeof content === 'string' ? content : content.text));
    const words = [...texts, heading[j] ?? ''].flatMap((text) => text.split(' '));
    // Headings are bold, and so wider.
    const least = Math.min(30, Math.max(longest(words), 1.15 * longest((heading[j] ?? '').split(' ')))) + PADDING;
    return { least, most: Math.max(least, longest(texts) + PADDING, 1.15 * (heading[j]?.length ?? 0) + PADDING) };
  });
}

function fitted(rows: TableCell[][], right: boolean[], heading?: string[]): TableBlock {
  const widths = widthsOf(rows, heading);
  const [least, most] = (['least', 'most'] as const).map((side) =>
    widths.reduce((total, width) => total + width[side], 0),
  );
  const room = Math.max(least, LINE_LENGTH);
  // What is left over goes to the columns that would wrap: small wishes in full, and long sentences get the most.
  const wishes = widths.map((width) => Math.min(width.most, LINE_LENGTH) - width.least);
  const shares = widths.map((width) => width.least);
  let spare = Math.min(most, room) - least;
  let weight = sum(wishes.map(Math.sqrt));
  for (const j of sortedIndices(wishes).filter((column) => wishes[column] > 0)) {
    const granted = Math.min(wishes[j], (spare * Math.sqrt(wishes[j])) / weight);
    shares[j] += granted;
    spare -= granted;
    weight -= Math.sqrt(wishes[j]);
  }
  const stretch = Math.min(1.3, room / Math.min(most, room));
  const columns = shares.map((share, j) => ({ right: right[j], share: (share * stretch) / room }));
  return { type: 'table', heading, rows, columns, scale: LINE_LENGTH / room };
}

/** A table that is too wide is cut into several, each of which repeats the first column. */
export function tableBlocks(given: Table, unit?: FrequencyUnit): TableBlock[] {
  const table = tableInUnit(
    { ...given, columns: given.columns.slice(0, MAX_COLUMNS), rows: given.rows.slice(0, MAX_ROWS) },
    unit,
  );
  const heading = table.columns.map(labelWithUnit);
  const rows = table.rows.map((row) => heading.map((_, j) => ({ content: inlineOf(row[j] ?? null) })));
  const right = heading.map((_, j) => table.rows.some((row) => isNumeric(row[j])));
  const widths = widthsOf(rows, heading).map(({ least }) => least);
  const groups = [[0]];
  for (let j = 1, used = widths[0]; j < heading.length; used += widths[j++]) {
    if (used + widths[j] > LINE_LENGTH / SMALLEST_SCALE) [groups[groups.length], used] = [[0], widths[0]];
    groups[groups.length - 1].push(j);
  }
  const cut = [
    given.rows.length > MAX_ROWS && `the first ${MAX_ROWS} of ${given.rows.length} rows`,
    given.columns.length > MAX_COLUMNS && `the first ${MAX_COLUMNS} of ${given.columns.length} columns`,
  ].filter(Boolean);
  const note = [table.note, cut.length > 0 && `Shown are ${cut.join(' and ')}; export the result for all.`]
    .filter(Boolean)
    .join(' ');
  return groups.map((group, k) => {
    const pick = <T>(list: T[]): T[] => group.map((j) => list[j]);
    return { ...fitted(rows.map(pick), pick(right), pick(heading)), note: k === groups.length - 1 ? note : undefined };
  });
}

/** A key value with its unit, as the user prefers it. */
function valueText(given: KeyValue, preferred?: FrequencyUnit): Inline {
  const { value, unit } = valueInUnit(given, preferred);
  const content = inlineOf(value);
  return typeof content === 'string' && value !== null ? withUnit(content, unit) : content;
}

export function valuesBlock(values: KeyValue[], unit?: FrequencyUnit): TableBlock {
  return fitted(
    values.map((value) => [{ content: value.label }, { content: valueText(value, unit) }]),
    [false, false],
  );
}

export function checksBlock(checks: Check[]): TableBlock {
  const numberText = (value: number): string => formatNumber(value, 3).replaceAll('-', '−');
  const rows = checks.map(({ name, value, limit, verdict, sentence }) => [
    { content: name },
    { content: numberText(value) },
    { content: numberText(limit) },
    { content: verdict === 'pass' ? 'Pass' : 'Warning', alert: verdict !== 'pass' },
    { content: sentence },
  ]);
  return fitted(rows, [false, true, true, false, false], ['Check', 'Value', 'Limit', 'Verdict', 'Meaning']);
}
