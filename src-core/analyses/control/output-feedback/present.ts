import { counted, formatNumber } from '../../../base/format';
import type { Plot, Series, Table, View } from '../../../figures/view';
import { frobeniusNorm } from '../../../linalg/matrix';
import type { Complex } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import { inputName, outputName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { matrixTable } from '../../shared/matrix-table';
import { poleMap, rootSeries } from '../../shared/pole-map';
import type { OutputFeedbackFields } from './results';

interface PoleSets {
  openLoop: Complex[];
  wanted: Complex[];
  /** Of all the closed loops together. */
  achieved: Complex[];
}

function poleFigure({ openLoop, wanted, achieved }: PoleSets, dt?: number): Plot {
  const series = [
    rootSeries('Open loop', openLoop, 'crosses', true),
    rootSeries('Wanted', wanted, 'circles'),
    rootSeries('Achieved', achieved),
  ];
  return poleMap(series, dt);
}

function normFigure(norms: number[]): Plot {
  const bars: Series = { name: 'Norm', style: 'bars', x: indices(norms.length), y: norms };
  return {
    type: 'plot',
    id: 'gain-norms',
    title: 'Sizes of the gains',
    caption: 'All give the same poles. A smaller gain asks less of the actuators and passes on less noise.',
    x: { label: 'Gain', categories: norms.map((_, k) => String(k + 1)) },
    panels: [{ y: { label: 'Norm', min: 0 }, series: [bars] }],
  };
}

function gainTables({ gains, poleErrors }: OutputFeedbackFields, model: StateSpaceModel): Table[] {
  const overview = {
    id: 'gains',
    title: 'Real gains',
    columns: [{ label: 'Gain' }, { label: 'Norm' }, { label: 'Pole error' }],
    rows: gains.map((K, k) => [k + 1, frobeniusNorm(K), poleErrors[k]]),
  };
  const rowName = (i: number): string => inputName(model, i);
  const columnName = (j: number): string => outputName(model, j);
  const matrices = gains.map((K, k) =>
    matrixTable(`gain-${k + 1}`, `Gain ${k + 1}, for u = -Ky`, K, 'Input', rowName, columnName),
  );
  return [overview, ...matrices];
}

export function presentGains(fields: OutputFeedbackFields, poles: PoleSets, model: StateSpaceModel): View {
  const { gains, complexCount } = fields;
  const values = [
    { label: 'Real gains', value: gains.length },
    { label: 'Gains, real or complex', value: complexCount },
  ];
  const map = poleFigure(poles, model.dt);
  if (gains.length === 0) {
    const summary = `No real gain places these poles; the equations have ${counted(complexCount, 'complex solution')}.`;
    return { summary, values, figures: [map], tables: [] };
  }
  const norms = gains.map((K) => frobeniusNorm(K));
  return {
    summary: `${counted(gains.length, 'real gain places', 'real gains place')} the poles. The smallest has the norm ${formatNumber(norms[0])}.`,
    values,
    figures: [map, normFigure(norms)],
    tables: gainTables(fields, model),
  };
}
