/** Excel workbooks: each sheet is a table. A formula gives the value that Excel last stored; nothing is calculated. */
import readWorkbook from 'read-excel-file/universal';
import { Refusal, refuse } from '../../base/errors';
import { sum } from '../../linalg/vector';
import { latin1 } from '../binary';
import { FILE_LIMITS, requireBytes } from '../limits';
import { damaged, type Reader } from '../reader';
import { readGrid } from '../tables/grid';
import { membersOf } from '../zip';

/** The library holds every cell up to the last one in use, the empty ones too. */
const MAX_CELLS = 20_000_000;

function cellsOf(sheet: string): number {
  let rows = 0;
  let cols = 0;
  for (const [, letters = '', digits] of sheet.matchAll(
    /(?:\br=["']|<(?:\w+:)?dimension ref=["'][A-Z]+\d+:)([A-Z]+)?(\d+)/g,
  )) {
    rows = Math.max(rows, Number(digits));
    cols = Math.max(
      cols,
      [...letters].reduce((count, letter) => 26 * count + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * Math.max(1, cols);
}

function cellOf(value: unknown): string | number {
  if (typeof value === 'number') return value;
  return value instanceof Date ? 'a date' : String(value ?? '').trim();
}

export const read: Reader = async ({ bytes, stem, options, progress }, found) => {
  const members = membersOf(bytes).filter(({ name }) => /\.(xml|rels)$/.test(name));
  if (!members.some(({ name }) => name === 'xl/workbook.xml'))
    damaged(
      'the archive',
      'it is a zip file, but neither an .xlsx workbook nor a NumPy archive. Unpack it, or save it as .xlsx',
    );
  requireBytes('Its unpacked content', sum(members.map(({ size }) => size)), FILE_LIMITS.tableBytes);
  // A sheet usually declares its span at its start, which spares unpacking one that is too large.
  for (const part of ['unpackStart', 'unpack'] as const) {
    const cells = sum(members.map((member) => cellsOf(latin1(member[part]()))));
    if (cells > MAX_CELLS) refuse('too-large', `Its sheets span ${cells} cells, where the limit is ${MAX_CELLS}.`);
  }
  progress(0.1);
  const sheets = await readWorkbook(new Uint8Array(bytes).buffer).catch((error: Error) =>
    damaged('the workbook', error.message),
  );
  const faults: Refusal[] = [];
  sheets.forEach(({ sheet, data }, k) => {
    progress(0.6 + (0.4 * k) / sheets.length);
    const rows = data.map((row, i) => ({ line: i + 1, cells: row.map(cellOf) }));
    try {
      readGrid(
        rows,
        sheets.length === 1 && /^(Sheet|Tabelle|Feuil|Hoja) ?1?$/.test(sheet) ? stem : sheet,
        options,
        found,
      );
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push(new Refusal(error.code, `sheet ${sheet}, ${error.message.replace(/\bline (?=\d)/g, 'row ')}`));
    }
  });
  // A sheet of notes or calculations must not keep the others from opening.
  if (found.variables.length === 0 && faults.length > 0) throw faults[0];
  for (const { message } of faults) found.warn(`Left out: ${message}`);
};
