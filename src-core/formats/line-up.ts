/** Brings matrices whose rows and columns carry labels onto one list of coordinates. */
import { refuseModel } from '../base/errors';
import * as sparse from '../linalg/sparse/matrix';
import { isComplex, isSparse, type AnyMatrix } from '../linalg/types';
import type { Variable } from './contents';
import { Entries } from './entries';
import { isFreedom, sortFreedoms } from './freedoms';
import { listed } from './reader';

/** A variable in its role, and which of its sides run over the model's coordinates. */
export interface Part {
  role: string;
  variable: Variable;
  sides: ('rowLabels' | 'columnLabels')[];
}

const usable = (labels: string[] | undefined): labels is string[] =>
  !!labels && labels.every(Boolean) && new Set(labels).size === labels.length;

/** Degrees of freedom from all the parts; other labels as the first part has them. Undefined without labels. */
export function commonLabels(parts: Part[]): string[] | undefined {
  const lists = parts.flatMap(({ variable, sides }) => sides.map((side) => variable[side])).filter(usable);
  if (lists.length === 0) return undefined;
  const freedoms = lists.filter((list) => list.every(isFreedom));
  if (freedoms[0] !== lists[0]) return lists[0];
  const union = new Set(freedoms.flat());
  return union.size === lists[0].length ? lists[0] : sortFreedoms(union);
}

/** Rows or columns that the matrix lacks become zero, with a warning. Unrelated labels leave the order as it is. */
export function lineUp({ role, variable, sides }: Part, labels: string[], warnings: Set<string>): AnyMatrix {
  const { matrix } = variable;
  const index = new Map(labels.map((label, k) => [label, k]));
  const placesOf = (side: 'rowLabels' | 'columnLabels'): number[] | undefined => {
    // A square table with a heading alone has its rows in the order of its columns.
    const own = sides.includes(side)
      ? (variable[side] ?? (sides.length === 2 && matrix.rows === matrix.cols ? variable.columnLabels : undefined))
      : undefined;
    if (!usable(own)) return undefined;
    if (!own.some((label) => index.has(label))) {
      if (side === sides[0]) warnings.add(`The labels of ${role} match none of the model's, so its order was kept.`);
      return undefined;
    }
    const strangers = own.filter((label) => !index.has(label));
    if (strangers.length > 0)
      refuseModel(role, `${role} (${variable.name}) has labels that the other matrices lack: ${listed(strangers)}.`);
    if (own.length < labels.length && sides.length === 2) {
      const present = new Set(own);
      warnings.add(
        `${role} has no entries for ${listed(labels.filter((label) => !present.has(label)))}; they are zero.`,
      );
    }
    const places = own.map((label) => index.get(label)!);
    if (places.some((place, k) => place < places[k - 1])) warnings.add(`${role} was reordered to match the labels.`);
    return own.length === labels.length && places.every((place, k) => place === k) ? undefined : places;
  };
  const rows = placesOf('rowLabels');
  const cols = placesOf('columnLabels');
  if (!rows && !cols) return matrix;
  const entries = new Entries(isComplex(matrix));
  sparse.forEachEntry(matrix, (i, j, re, im) => entries.put(rows?.[i] ?? i, cols?.[j] ?? j, re, im));
  const placed = entries.toMatrix(rows ? labels.length : matrix.rows, cols ? labels.length : matrix.cols);
  return isSparse(matrix) ? placed : sparse.toAnyDense(placed);
}
