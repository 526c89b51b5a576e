/** A workbook with a sheet for each array. Text is stored as text, never as a formula. */
import writeWorkbook from 'write-excel-file/universal';
import { refuse } from '../../base/errors';
import { freeName } from '../../values/names';
import type { Writer } from './items';
import { sheetsOf } from './sheets';

/** Excel's own limits. */
const MOST = { rows: 1_048_576, columns: 16_384, nameLength: 31 };

export const write: Writer = async (items) => {
  const taken = new Set<string>();
  const sheets = sheetsOf(items).map(({ name, rows }) => {
    if (rows.length > MOST.rows || rows[0].length > MOST.columns)
      refuse(
        'too-large',
        `${name} is ${rows.length} × ${rows[0].length}, more than a sheet holds. Export it as MAT or NPZ.`,
      );
    const sheet = freeName(
      name.slice(0, MOST.nameLength),
      { has: (candidate) => taken.has(candidate.toLowerCase()) },
      (count) => `${name.slice(0, MOST.nameLength - 5)}_${count}`,
    );
    taken.add(sheet.toLowerCase());
    return { sheet, data: rows.map((cells) => cells.map((cell) => (typeof cell === 'object' ? cell.numeral : cell))) };
  });
  return new Uint8Array(await (await writeWorkbook(sheets).toBlob()).arrayBuffer());
};
