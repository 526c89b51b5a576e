import type { Table } from '../../../figures/view';
import { transpose } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { inputName, stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { matrixTable } from '../../shared/matrix-table';

/** A gain K of u = -Kx, transposed, so that it has a row for each state. */
export function stateGainTable(title: string, K: Matrix, model: StateSpaceModel): Table {
  const rowName = (i: number): string => stateName(model, i);
  const columnName = (j: number): string => inputName(model, j);
  return matrixTable('gain', `${title}, with a column for each input`, transpose(K), 'State', rowName, columnName);
}
