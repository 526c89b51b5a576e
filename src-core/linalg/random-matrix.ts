import type { Random } from '../base/random';
import { matrixOf } from './matrix';
import type { Matrix } from './types';

/** Standard normal entries. */
export function randomMatrix(random: Random, rows: number, cols: number = rows): Matrix {
  return matrixOf(rows, cols, () => random.normal());
}
