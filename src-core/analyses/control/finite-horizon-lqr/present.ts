import { formatNumber } from '../../../base/format';
import type { Plot, View } from '../../../figures/view';
import { frobeniusNorm, row } from '../../../linalg/matrix';
import type { Matrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import type { HorizonSolver } from '../../../methods/synthesis/finite-horizon/problem';
import type { ScaledHorizon } from '../../../methods/synthesis/finite-horizon/scaling';
import { gainSchedule, type GainSchedule } from '../../../methods/synthesis/finite-horizon/schedule';
import { steadySolution } from '../../../methods/synthesis/finite-horizon/solve';
import { convertModel } from '../../../models/convert';
import { inputName, stateName } from '../../../models/labels';
import type { Model } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { figureTimes, horizonFigure } from '../shared/finite-horizon/figures';
import { stateGainTable } from '../shared/gain-table';
import type { ScheduleStudy } from './options';
import type { ScheduleFields } from './results';

function gainFigure({ times, K }: GainSchedule, scaled: ScaledHorizon, model: StateSpaceModel): Plot {
  const inputs = scaled.problem.B.cols;
  /** Of a gain's entries, by columns. */
  const name = (k: number): string => {
    const state = stateName(model, Math.floor(k / inputs));
    return inputs > 1 ? `${inputName(model, k % inputs)} from ${state}` : state;
  };
  return horizonFigure({
    id: 'gain-history',
    title: 'Gains',
    quantity: 'Gain',
    times,
    values: K.map(({ data }) => data),
    name,
    steady: steadySolution(scaled)?.K.data,
    dt: model.dt,
  });
}

function motionFigures({ times, x, u }: GainSchedule, model: StateSpaceModel): Plot[] {
  if (!x || !u) return [];
  const { dt } = model;
  const rows = (X: Matrix): Float64Array[] => indices(X.rows).map((k) => row(X, k));
  const state = (i: number): string => stateName(model, i);
  const input = (j: number): string => inputName(model, j);
  return [
    horizonFigure({ id: 'state-history', title: 'States', quantity: 'State', times, values: rows(x), name: state, dt }),
    horizonFigure({ id: 'input-history', title: 'Inputs', quantity: 'Input', times, values: rows(u), name: input, dt }),
  ];
}

export function presentSchedule(
  fields: ScheduleFields,
  solver: HorizonSolver,
  study: ScheduleStudy,
  plant: Model,
): View {
  const model = convertModel(plant, ['state-space']);
  const { dt } = model;
  const { scaled, horizon, x0 } = study;
  const { cost } = fields;
  const times = figureTimes(fields.times, horizon, model.A.rows, dt);
  const smooth = gainSchedule(scaled, solver, { horizon, times, x0 });

  const span = `${formatNumber(horizon)} ${dt ? 'steps' : 's'}`;
  const largestGain = maximum(smooth.K.map(frobeniusNorm));
  const costText = cost === undefined ? '' : `, and the least cost is ${formatNumber(cost)}`;
  const first = `${dt ? 'step' : 'time'} ${formatNumber(times[0])}`;
  return {
    summary: `Over ${span} the gain's norm is at most ${formatNumber(largestGain)}${costText}.`,
    values: cost === undefined ? [] : [{ label: 'Cost', value: cost }],
    figures: [gainFigure(smooth, scaled, model), ...motionFigures(smooth, model)],
    tables: [stateGainTable(`Gain at ${first}`, smooth.K[0], model)],
  };
}
