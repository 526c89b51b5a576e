import { formatNumber } from '../../../base/format';
import type { Figure, Table, View } from '../../../figures/view';
import { diagonal, fromColumns, sideBySide, zeros } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Matrix } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import { preciseForm } from '../../../methods/dynamics/realization/precise-form';
import { continuousPole } from '../../../methods/dynamics/roots/poles';
import { closeLoop } from '../../../methods/placement/closed-loop';
import { preciseModelPoles } from '../../../methods/synthesis/loop-models';
import { noiseInput } from '../../../methods/synthesis/optimal-gain/filter';
import { convertModel } from '../../../models/convert';
import { outputName, stateName } from '../../../models/labels';
import type { Model } from '../../../models/model';
import type { StateSpaceModel } from '../../../models/state-space';
import { toModel } from '../../../models/system';
import { matrixTable } from '../../shared/matrix-table';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { compareInTime } from '../../shared/time-figure';
import { readNoiseInput } from './options';
import type { KalmanFields } from './results';

/**
 * In the working states, which for a sampled transfer function are better conditioned than the
 * published ones.
 */
function errorFigure(L: Matrix, givenG: Matrix | undefined, plant: Model, model: StateSpaceModel): Figure {
  const { system, inSections, fromStandard } = preciseForm(plant);
  const G = noiseInput(plant, readNoiseInput(givenG, system)).high;
  const unfiltered = { ...system, B: G, D: zeros(system.C.rows, G.cols) };
  const workingL = inSections ? multiply(fromStandard(), L) : L;
  const filtered = { ...unfiltered, A: closeLoop(system.A, workingL, system.C) };
  const labels = {
    inputNames: indices(G.cols).map((j) => `w${j + 1}`),
    outputNames: model.outputNames,
    outputUnits: model.outputUnits,
  };
  const errors = [
    { name: 'With the filter', model: toModel(filtered, labels) },
    { name: 'Without measurements', model: toModel(unfiltered, labels), muted: true },
  ];
  const title = "The output estimate's error after an impulse of process noise";
  return { ...compareInTime('impulse', errors, title), id: 'estimation-error' };
}

function gainTable(L: Matrix, deviations: Float64Array, model: StateSpaceModel): Table {
  const columns = sideBySide(fromColumns([deviations]), L);
  const rowName = (i: number): string => stateName(model, i);
  const columnName = (j: number): string => (j === 0 ? 'Standard deviation' : `Gain from ${outputName(model, j - 1)}`);
  return matrixTable('gain', 'Error of each state, and the gain L', columns, 'State', rowName, columnName);
}

export function presentFilter({ L, P, poles }: KalmanFields, plant: Model, G?: Matrix): View {
  const model = convertModel(plant, ['state-space']);
  const { dt } = model;
  const deviations = diagonal(P).map((variance) => Math.sqrt(Math.max(0, variance)));
  const timeConstants = poles.map((pole) => -1 / continuousPole(pole, dt).re);
  const slowest = maximum([0, ...timeConstants]);
  const series = [rootSeries('Model', preciseModelPoles(plant), 'crosses', true), rootSeries('Filter', poles)];
  return {
    summary:
      `The estimate's error dies away with a time constant of ${formatNumber(slowest, 3)} s at the slowest; ` +
      `its largest standard deviation is ${formatNumber(maximum([0, ...deviations]), 3)}.`,
    values: [{ label: 'Slowest time constant', value: slowest, unit: 's' }],
    figures: [poleMap(series, dt), errorFigure(L, G, plant, model)],
    tables: [gainTable(L, deviations, model), poleTable('poles', "The filter's modes", poles, dt)],
  };
}
