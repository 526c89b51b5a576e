/** Questions about cells and rows that the search for a table's layout asks. */
import { isNumeric } from './cell';
import type { Row } from './split';

export const isNumber = (cell: string | number | undefined): boolean =>
  typeof cell === 'number' || (!!cell && isNumeric(cell));
export const isBlank = (cell: string | number | undefined): boolean => cell === '' || cell === undefined;
export const isEmpty = ({ cells }: Row): boolean => cells.every(isBlank);
export const hasNumber = ({ cells }: Pick<Row, 'cells'>): boolean =>
  cells.some((cell) => isNumber(cell) && !/^-+$/.test(String(cell)));
export const textOf = ({ cells }: Row): string => cells.filter((cell) => !isBlank(cell)).join(' ');
