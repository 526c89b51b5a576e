/** Text for a terminal: tables, paragraphs and a progress bar. */
import type { Progress } from '../jobs/tasks';

const WIDTH = Math.min(process.stdout.columns || 100, 120);
const BAR_CELLS = 24;
const REDRAW_MS = 100;

/** Names come from files, and must not steer the terminal. */
export function print(...blocks: (string | false | undefined)[]): void {
  const text = blocks.filter(Boolean).join('\n\n');
  console.log(text.replace(/(?!\n)\p{Cc}/gu, ' '));
}

export function wrap(text: string, indent: string = ''): string {
  const line = new RegExp(`\\S.{0,${WIDTH - indent.length - 1}}(?=\\s|$)|\\S+`, 'g');
  return (text.match(line) ?? []).map((part) => indent + part).join('\n');
}

/** A column whose cells all begin like numbers is set to the right. */
export function tabulate(rows: string[][], heading?: string[]): string {
  const all = heading ? [heading, ...rows] : rows;
  const widths = (all[0] ?? []).map((_, j) => all.reduce((most, row) => Math.max(most, row[j]?.length ?? 0), 0));
  const isNumeric = widths.map((_, j) => heading && rows.every((row) => /^-?[\d∞]|^[-–—]?$/.test(row[j] ?? '')));
  const line = (row: string[]): string =>
    `  ${row.map((cell, j) => (isNumeric[j] ? cell.padStart(widths[j]) : cell.padEnd(widths[j]))).join('  ')}`.trimEnd();
  return [...(heading ? [heading, widths.map((width) => '-'.repeat(width))] : []), ...rows].map(line).join('\n');
}

/** Draws on standard error, and only on a terminal. */
export async function withProgress<T>(work: (progress: Progress) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work(() => {});
  const draw = (text: string): boolean =>
    process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
  let drawn = performance.now();
  try {
    return await work((fraction, message = '') => {
      if (performance.now() - drawn < REDRAW_MS) return;
      drawn = performance.now();
      const share = Math.min(1, Math.max(0, fraction)) || 0;
      draw(
        `${'█'.repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, '░')} ${Math.round(100 * share)} % ${message}`,
      );
    });
  } finally {
    draw('');
  }
}
