/** One array as a plain table; several below each other, each under its name. */
import { csvDocument, csvText } from '../../figures/csv';
import { exactText, type Writer } from './items';
import { sheetsOf, type SheetCell } from './sheets';

function cellText(cell: SheetCell): string {
  if (typeof cell === 'string') return csvText(cell);
  return typeof cell === 'number' ? exactText(cell) : cell.numeral;
}

export const write: Writer = (items) => {
  const sheets = sheetsOf(items);
  const rows =
    sheets.length === 1 ? sheets[0].rows : sheets.flatMap(({ name, rows }) => [[], [name], ...rows]).slice(1);
  return csvDocument(rows.map((cells) => cells.map(cellText)));
};
