import { isComplex, isSparse, type AnyMatrix } from '../linalg/types';
import type { Variable } from './contents';

/** A variable without its numbers, for a list. */
export interface VariableSummary {
  name: string;
  rows: number;
  cols: number;
  nonzeros: number;
  sparse: boolean;
  complex: boolean;
  labelled: boolean;
}

function storedEntries(matrix: AnyMatrix): { re: Float64Array; im?: Float64Array } {
  if (isSparse(matrix)) return { re: matrix.values, im: matrix.imaginary };
  return 'im' in matrix ? matrix : { re: matrix.data };
}

export function summarizeVariable({ name, matrix, rowLabels, columnLabels }: Variable): VariableSummary {
  const { re, im } = storedEntries(matrix);
  let nonzeros = 0;
  for (let k = 0; k < re.length; k++) if (re[k] !== 0 || (im && im[k] !== 0)) nonzeros++;
  const { rows, cols } = matrix;
  const labelled = (rowLabels ?? columnLabels) !== undefined;
  return { name, rows, cols, nonzeros, sparse: isSparse(matrix), complex: isComplex(matrix), labelled };
}
