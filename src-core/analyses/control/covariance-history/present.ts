import { formatNumber } from '../../../base/format';
import type { View } from '../../../figures/view';
import { diagonal, fromColumns } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { maximum } from '../../../linalg/vector';
import { costsAt, type HorizonSolver } from '../../../methods/synthesis/finite-horizon/problem';
import { steadySolution } from '../../../methods/synthesis/finite-horizon/solve';
import { convertModel } from '../../../models/convert';
import { stateName } from '../../../models/labels';
import type { Model } from '../../../models/model';
import { matrixTable } from '../../shared/matrix-table';
import { figureTimes, horizonFigure } from '../shared/finite-horizon/figures';
import type { CovarianceStudy } from './options';

/** A negative variance, from an indefinite start, leaves a gap in the figure. */
function deviationsOf(P: Matrix): Float64Array {
  return diagonal(P).map(Math.sqrt);
}

export function presentCovariances(solver: HorizonSolver, study: CovarianceStudy, plant: Model): View {
  const model = convertModel(plant, ['state-space']);
  const { dt } = model;
  const { scaled } = study;
  const end = maximum(study.times);
  const times = figureTimes(study.times, end, model.A.rows, dt);
  const values = costsAt(solver, times).map((P) => deviationsOf(scaled.modelCost(P)));
  const limit = steadySolution(scaled);
  const steady = limit ? deviationsOf(limit.P) : undefined;
  const name = (i: number): string => stateName(model, i);

  const last = values[values.length - 1];
  const largest = maximum(last.map((value) => value || 0));
  const columns = fromColumns([values[0], last, ...(steady ? [steady] : [])]);
  const headings = [`At ${formatNumber(times[0])}`, `At ${formatNumber(end)}`, 'Steady'];
  const title = "Standard deviation of each state's estimate";
  return {
    summary:
      `After ${formatNumber(end)} ${dt ? 'steps' : 's'} ` +
      `the largest standard deviation of a state is ${formatNumber(largest)}.`,
    values: [],
    figures: [
      horizonFigure({
        id: 'deviation-history',
        title,
        quantity: 'Standard deviation',
        times,
        values,
        name,
        steady,
        dt,
      }),
    ],
    tables: [matrixTable('deviations', 'Standard deviations', columns, 'State', name, (j) => headings[j])],
  };
}
