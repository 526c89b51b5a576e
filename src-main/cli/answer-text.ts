/** A result for reading in a terminal. */
import { counted, formatNumber } from '../../src-core/base/format';
import { NOT_CHECKED, NOT_CHECKED_REASON } from '../../src-core/figures/evidence-words';
import { formatCell, labelWithUnit, withUnit } from '../../src-core/figures/units';
import type { Table } from '../../src-core/figures/view';
import type { Answer } from '../jobs/tasks/studies';
import { tabulate, wrap } from './terminal';

const MAX_ROWS = 40;
const MAX_COLUMNS = 12;
const DIGITS = 6;

function tableText({ title, columns, rows, note }: Table): string {
  const cells = rows.slice(0, MAX_ROWS).map((row) => row.slice(0, MAX_COLUMNS).map((cell) => formatCell(cell, DIGITS)));
  const more = [
    rows.length > MAX_ROWS && counted(rows.length - MAX_ROWS, 'more row'),
    columns.length > MAX_COLUMNS && counted(columns.length - MAX_COLUMNS, 'more column'),
  ].filter(Boolean);
  const notes = [more.length > 0 && `And ${more.join(' and ')}; --json and --export give them all.`, note];
  const heading = columns.slice(0, MAX_COLUMNS).map(labelWithUnit);
  return [title, tabulate(cells, heading), ...notes.flatMap((text) => (text ? wrap(text, '  ') : []))].join('\n');
}

/** Blocks, in the order of the window's result page. */
export function answerText({ title, view, evidence, method, backend, seconds }: Answer): string[] {
  const checks = evidence.checks.map(({ name, value, limit, verdict, sentence }) => {
    const line = `  ${verdict === 'pass' ? 'pass' : 'WARN'}  ${name}: ${formatNumber(value, 3)} (limit ${formatNumber(limit, 3)})`;
    return `${line}\n${wrap(sentence, ' '.repeat(8))}`;
  });
  return [
    `${title}\n${wrap(view.summary)}`,
    evidence.warnings.map((warning) => wrap(`Warning: ${warning}`)).join('\n'),
    tabulate(view.values.map(({ label, value, unit }) => [label, withUnit(formatCell(value, DIGITS), unit)])),
    ...view.tables.filter(({ rows }) => rows.length > 0).map(tableText),
    checks.length > 0 ? ['Checks', ...checks].join('\n') : wrap(`${NOT_CHECKED}. ${NOT_CHECKED_REASON}`),
    // The warnings themselves have often scrolled out of sight by now.
    evidence.warnings.length > 0 ? `This result has ${counted(evidence.warnings.length, 'warning')}: see above.` : '',
    [method && `Method: ${method}`, `LAPACK: ${backend}`, `${formatNumber(seconds, 2)} s`].filter(Boolean).join(' · '),
  ];
}
