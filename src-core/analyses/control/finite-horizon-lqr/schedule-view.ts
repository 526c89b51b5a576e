import { formatNumber } from '../../../base/format';
import type { View } from '../../../figures/view';
import { frobeniusNorm, row, transpose } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import type { Solver } from '../../../methods/synthesis/finite-horizon/problem';
import { scheduleAt, type Schedule } from '../../../methods/synthesis/finite-horizon/schedule';
import type { Posed } from '../../../methods/synthesis/finite-horizon/states';
import { inputName, stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { matrixTable } from '../../shared/matrix-table';
import { historyFigure } from '../shared/finite-horizon/history-figure';
import { figureTimes, steadySolution } from '../shared/finite-horizon/solution';

export interface ScheduleDetails {
  posed: Posed;
  solver: Solver;
  x0?: Matrix;
}

export function presentSchedule(
  given: Schedule,
  { posed, solver, x0 }: ScheduleDetails,
  horizon: number,
  model: StateSpaceModel,
): View {
  const { A, B, dt } = posed.problem;
  const times = figureTimes(given.times, horizon, A.rows, dt);
  const { K, x, u } = scheduleAt(posed, solver, horizon, times, x0);
  const rows = (X: Matrix): Float64Array[] => Array.from(times, (_, k) => row(X, k));
  const gainName = (k: number): string =>
    `${B.cols > 1 ? `${inputName(model, k % B.cols)} from ` : ''}${stateName(model, Math.floor(k / B.cols))}`;
  const figures = [
    historyFigure({
      id: 'gain-history',
      title: 'Gains',
      quantity: 'Gain',
      times,
      values: K.map(({ data }) => data),
      name: gainName,
      steady: steadySolution(posed)?.K.data,
      dt,
    }),
  ];
  if (x && u) {
    figures.push(
      historyFigure({
        id: 'state-history',
        title: 'States',
        quantity: 'State',
        times,
        values: rows(x),
        name: (i) => stateName(model, i),
        dt,
      }),
      historyFigure({
        id: 'input-history',
        title: 'Inputs',
        quantity: 'Input',
        times,
        values: rows(u),
        name: (j) => inputName(model, j),
        dt,
      }),
    );
  }
  const cost = given.cost === undefined ? '' : `, and the least cost is ${formatNumber(given.cost)}`;
  return {
    summary: `Over ${formatNumber(horizon)} ${dt ? 'steps' : 's'} the gain's norm is at most ${formatNumber(maximum(K.map(frobeniusNorm)))}${cost}.`,
    values: given.cost === undefined ? [] : [{ label: 'Cost', value: given.cost }],
    figures,
    tables: [
      matrixTable(
        'gain',
        `Gain at ${dt ? 'step' : 'time'} ${formatNumber(times[0])}, with a column for each input`,
        transpose(K[0]),
        'State',
        (i) => stateName(model, i),
        (j) => inputName(model, j),
      ),
    ],
  };
}
