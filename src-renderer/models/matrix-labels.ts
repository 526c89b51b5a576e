import { listOf, typedNumber } from '../../src-core/figures/matrix-view';
import type { Values } from '../forms/form-state.svelte';
import { frequencyFactor } from '../forms/units';
import { session } from '../state/session.svelte';

export interface GridLabels {
  /** What the rows' labels are, if not names. */
  corner?: string;
  rows?: string[];
  columns?: string[];
}

/** The fields that name the rows and the columns of a matrix, where they are not the coordinates. */
const SIDES: Record<string, [rows: string, columns: string] | undefined> = {
  B: ['coordinateNames', 'inputNames'],
  D: ['outputNames', 'inputNames'],
  C: ['outputNames', 'coordinateNames'],
  Cp: ['outputNames', 'coordinateNames'],
  Cv: ['outputNames', 'coordinateNames'],
  shapes: ['coordinateNames', ''],
  points: ['', 'variables'],
};

/** The names that a model gives to the rows and columns of one of its matrices. */
export function matrixLabels(model: Values, name: string): GridLabels {
  if (name === 'responses') {
    const rows = listOf(model.frequencies).map(({ re }) => typedNumber({ re: re / frequencyFactor(), im: 0 }, 6));
    return { corner: session.frequencyUnit, rows, columns: model.channelNames as string[] | undefined };
  }
  const isDamping = name === 'C' && 'M' in model;
  const [rows, columns] = (!isDamping && SIDES[name]) || ['coordinateNames', 'coordinateNames'];
  return { rows: model[rows] as string[] | undefined, columns: model[columns] as string[] | undefined };
}
