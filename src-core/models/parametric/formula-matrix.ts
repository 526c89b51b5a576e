/** Matrices whose entries may be formulas in the parameters. */
import type * as z from 'zod';
import { refuse } from '../../base/errors';
import { matrixOf } from '../../linalg/matrix';
import type { RealMatrix } from '../../linalg/types';
import { readRealMatrix } from '../../values/read-matrix';
import { valueSchema } from '../../values/schemas';
import { evaluateField, readFormula, type Formula, type Parameters } from './parameters';

/** Rows of formulas; or plain numbers, which may be sparse. */
export type FormulaMatrix = Formula[][] | RealMatrix;

/** Commas and tabs part the entries, except between a function's brackets. */
function splitRow(line: string): string[] {
  const entries = [''];
  let depth = 0;
  for (const character of line) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (depth === 0 && (character === ',' || character === '\t')) entries.push('');
    else entries[entries.length - 1] += character;
  }
  return entries.map((entry) => entry.trim());
}

/** Also takes text, with a row to a line or between semicolons. */
function readFormulaMatrix(value: unknown): FormulaMatrix {
  const given =
    typeof value === 'string'
      ? value
          .replace(/^\s*\[|\]\s*$/g, '')
          .split(/[;\n]/)
          .filter((line) => line.trim())
          .map(splitRow)
      : value;
  if (!Array.isArray(given) || !given.flat().some((entry) => typeof entry === 'string')) return readRealMatrix(given);
  const rows = given.map((row: unknown) => (Array.isArray(row) ? row : [row]).map(readFormula));
  const ragged = rows.findIndex((row) => row.length !== rows[0].length);
  if (ragged >= 0)
    refuse(
      'invalid-model',
      `has ${rows[ragged].length} entries in row ${ragged + 1} but ${rows[0].length} in row 1 (part the entries with commas)`,
    );
  return rows;
}

export const formulaMatrix = (): z.ZodType<FormulaMatrix> => valueSchema('formula-matrix', readFormulaMatrix);

export function evaluateMatrix(given: FormulaMatrix, values: Parameters, field: string): RealMatrix {
  if (!Array.isArray(given)) return given;
  return matrixOf(given.length, given[0].length, (i, j) => evaluateField(given[i][j], values, `${field}.${i}.${j}`));
}
