/** CSV and its relatives, and what a spreadsheet puts on the clipboard. */
import type { Reader } from '../reader';
import { readGrid } from '../tables/grid';
import { splitTable } from '../tables/split';

export const read: Reader = ({ text, stem, options, progress }, found) => {
  const { rows, separator } = splitTable(text, options, found);
  progress(0.4);
  readGrid(rows, stem, options, found, separator);
};
