/**
 * Rows such as Mean and Std, which summarise a table's data and are none. A word alone may be a label of data (Max, SD
 * for South Dakota), so its numbers are compared with the statistics of the rows above.
 */
import { maximum, minimum, norm, sum } from '../../linalg/vector';
import { listed, quoted, type Findings } from '../reader';
import { readCell } from './cell';
import { hasNumber, isBlank, isNumber } from './rows';
import type { Row } from './split';

const words = (...lists: string[]): RegExp => new RegExp(`^(?:${lists.join('|')})$`);

/** In English, German, French, Spanish, Portuguese, Italian and Dutch; in lower case, without blanks and stops. */
const PLAIN_WORDS = words(
  '(?:grand|sub)?totals?|sum|summe|gesamt|somme|suma|soma|somma|totale|totaal',
  '(?:overall|sample|arithmetic)?(?:mean|average)(?:value)?s?|avg|mittel(?:wert)?|durchschnitt|moyenne|promedio|gemiddelde',
  '(?:std?|standard)(?:dev|deviation|err|error)[sp]?|std|stabw|standardabweichung|[ée]carttype|desviaci[óo]n(?:est[áa]ndar|t[íi]pica)',
  'median[ae]?|médiane|variance|varianz',
);
const DOUBTFUL_WORDS = words(
  'min(?:imum)?|max(?:imum)?|m[íi]nimo|m[áa]ximo|range|count|anzahl|n|sd|se|sem|rms|var|cv|rsd|ave?|m[ée]dia|mw|σ|μ|µ',
);

/** Every plain word has these, and no number does, so they spare a long table the reading of all its cells. */
const LETTERS = /[a-z]{3}/i;

/** A row's first text, wherever its column stands. */
function labelOf({ cells }: Row): string {
  const text = cells.find((cell) => !isBlank(cell) && !isNumber(cell));
  return typeof text === 'string' && text.length < 60 ? text : '';
}

/** The label as the lists of words have it, without a unit or a note in brackets. */
const wordOf = (row: Row): string =>
  labelOf(row)
    .toLowerCase()
    .replace(/\(.*\)|\[.*\]|[\s.:=_%-]/g, '');
const isPlain = (row: Row): boolean => PLAIN_WORDS.test(wordOf(row));
export const mayBeSummary = (row: Row): boolean => isPlain(row) || DOUBTFUL_WORDS.test(wordOf(row));

function valueOf(cell: string | number | undefined): number {
  const value = typeof cell === 'string' ? (readCell(cell, 'point') ?? readCell(cell, 'comma')) : cell;
  return typeof value === 'number' ? value : NaN;
}

function statisticsOf(values: number[]): number[] {
  const n = values.length;
  const mean = sum(values) / n;
  const scatter = norm(values.map((value) => value - mean));
  const deviations = [scatter / Math.sqrt(n - 1), scatter / Math.sqrt(n)];
  const sorted = Float64Array.from(values).sort();
  const median = (sorted[(n - 1) >> 1] + sorted[n >> 1]) / 2;
  const spreads = deviations.flatMap((s) => [s, s * s, s / Math.sqrt(n), s / mean, (100 * s) / mean]);
  const extremes = [minimum(values), maximum(values), maximum(values) - minimum(values)];
  return [n, n * mean, mean, median, norm(values) / Math.sqrt(n), ...extremes, ...spreads];
}

/** As much as rounding to two digits mostly leaves. */
const ROUNDING = 0.02;

/** Whether one statistic of the data gives the row's numbers, in most of its columns. */
function summarises(row: Row, data: Row[]): boolean {
  const columns = [...row.cells.keys()].filter((j) => Number.isFinite(valueOf(row.cells[j])));
  const hits: number[] = [];
  for (const j of columns) {
    const values = data.map(({ cells }) => valueOf(cells[j])).filter(Number.isFinite);
    if (values.length < 2) continue;
    statisticsOf(values).forEach((statistic, k) => {
      if (Math.abs(valueOf(row.cells[j]) - statistic) <= ROUNDING * Math.abs(statistic)) hits[k] = (hits[k] ?? 0) + 1;
    });
  }
  return hits.some((count) => count > columns.length / 2);
}

/** Whether the labelled rows at a table's foot are summaries of the `data` above. */
function isSummaryFoot(foot: Row[], data: Row[]): boolean {
  if (foot.length === 0 || data.length === 0) return false;
  // Text after the numbers may be a unit or a setting, such as N or rms, so there only the numbers can tell.
  const isInFront = (row: Row): boolean => row.cells.find((cell) => !isBlank(cell)) === labelOf(row);
  if (!foot.every(isInFront)) return foot.every((row) => summarises(row, data));
  const last = data[data.length - 1];
  // Without labels in the data, a labelled row can only be a summary.
  if (!labelOf(last) && !data.some(mayBeSummary)) return true;
  if (isPlain(foot[foot.length - 1]) || (foot.some(isPlain) && data.length > 2)) return true;
  return foot.some((row) => summarises(row, data));
}

/** The rows without the summaries at their foot, nor the subtotals between their groups. */
export function withoutSummaries(rows: Row[], found: Findings): Row[] {
  const end = rows.findLastIndex((row) => !mayBeSummary(row) && (hasNumber(row) || /^[-+.]?\d/.test(labelOf(row)))) + 1;
  const foot = rows.slice(end).filter(hasNumber);
  const named = (some: Row[]): string => listed(some.map((row) => `${quoted(labelOf(row))} in line ${row.line}`));
  // Groups have their summaries under the same words. In a long list of words, one may match a statistic by chance.
  const counts = new Map<string, number>();
  const plain = new Set(
    rows.filter((row) => row.cells.some((cell) => typeof cell === 'string' && LETTERS.test(cell)) && isPlain(row)),
  );
  for (const word of [...plain].map(wordOf)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const data: Row[] = [];
  const left: Row[] = [];
  let group: Row[] = [];
  let isGroupClosed = false;
  for (const row of rows.slice(0, end)) {
    // Only such a word opens the summaries of a group, and each one closes it, so the work stays linear.
    const isCandidate = isGroupClosed ? mayBeSummary(row) : plain.has(row) && counts.get(wordOf(row))! > 1;
    if (isCandidate && summarises(row, group)) {
      left.push(row);
      isGroupClosed = true;
      continue;
    }
    if (isGroupClosed || isCandidate) group = [];
    isGroupClosed = false;
    group.push(row);
    data.push(row);
  }
  const isSummary = isSummaryFoot(foot, data);
  // A word that labels rows of data too is a category.
  const categories = new Set(isSummary || foot.length === 0 ? [] : data.map(wordOf));
  const unusual = foot.filter((row) => !categories.has(wordOf(row)));
  if (isSummary) left.push(...foot);
  else if (unusual.length > 0 && data.length > 0)
    found.warn(`Read as data, though it may be a summary: ${named(unusual)}.`);
  if (left.length > 0) found.warn(`Left out as a summary of the data: ${named(left)}.`);
  return isSummary ? data : data.concat(rows.slice(end));
}
