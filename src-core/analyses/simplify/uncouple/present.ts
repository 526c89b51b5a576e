import { counted, formatNumber } from '../../../base/format';
import type { Plot, Series, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { column } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { indices, linspace, maximum, sortedIndices } from '../../../linalg/vector';
import { MEASURES, type Measure } from '../../../methods/reduction/uncoupling/bands';
import { stateName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { MAX_CHANNELS } from '../../shared/channels';
import { poleMap, rootSeries } from '../../shared/pole-map';
import { timeAxis } from '../../shared/time-options';
import type { UncoupleFields } from './results';

function cutCircle(radius: number): Series {
  const points = Array.from(linspace(0, 2 * Math.PI, 121), (angle) => complex.polar(radius, angle));
  return rootSeries('Cuts', points, 'dashed', true);
}

function bandMap({ cuts }: UncoupleFields, poles: Complex[], by: Measure, dt?: number): Plot {
  const bandOf = (pole: Complex): number => cuts.filter((cut) => MEASURES[by](pole) > cut).length;
  const series = indices(cuts.length + 1).map((k) => {
    const own = poles.filter((pole) => bandOf(pole) === k);
    return rootSeries(`Band ${k + 1}`, own);
  });
  if (by === 'magnitude') series.push(...cuts.map(cutCircle));
  const map = poleMap(series, dt, 'Poles by band');
  const [panel] = map.panels;
  const label = (cut: number): string => `Cut ${formatNumber(cut)}`;
  if (by === 'real-part') panel.marks = cuts.map((cut) => ({ label: label(cut), x: cut }));
  if (by === 'frequency') panel.marks = cuts.flatMap((cut) => [cut, -cut].map((y) => ({ label: label(cut), y })));
  return { ...map, id: 'bands' };
}

function responseFigure({ blocks, x }: UncoupleFields, times: Float64Array, model: StateSpaceModel): Plot {
  const order = sortedIndices(times);
  const channels = indices(Math.min(x!.cols, MAX_CHANNELS)).map((i) => stateName(model, i));
  const curves = (name: string, states: Matrix, style: Series['style']): Series[] =>
    channels.map((_, channel) => ({
      name,
      style,
      channel,
      x: order.map((k) => times[k]),
      y: order.map((k) => column(states, channel)[k]),
    }));
  const series = [
    ...curves('Whole model', x!, 'line'),
    ...blocks.flatMap((band, k) => (band.A.rows > 0 ? curves(`Band ${k + 1}`, band.x!, 'dashed') : [])),
  ];
  return {
    type: 'plot',
    id: 'band-response',
    title: "Each band's share of the response",
    x: timeAxis(model.dt),
    panels: [{ y: { label: 'State' }, series }],
    channels,
  };
}

export function presentUncoupling(
  fields: UncoupleFields,
  poles: Complex[],
  by: Measure,
  model: StateSpaceModel,
  times?: Float64Array,
): View {
  const { cuts, blocks } = fields;
  const unit = model.dt ? undefined : '1/s';
  const edges = [by === 'real-part' ? -Infinity : 0, ...cuts, Infinity];
  const worst = maximum(blocks.map(({ projectorNorm }) => projectorNorm));
  const sizes = blocks.map(({ A }) => A.rows).join(', ');
  return {
    summary:
      `${counted(poles.length, 'state')} in ${counted(blocks.length, 'uncoupled band')}, of ${sizes} states; ` +
      `the largest projector has norm ${formatNumber(worst, 3)}.`,
    values: [{ label: 'Largest projector norm', value: worst }],
    figures: [
      bandMap(fields, poles, by, model.dt),
      ...(times && poles.length > 0 ? [responseFigure(fields, times, model)] : []),
    ],
    tables: [
      {
        id: 'bands',
        title: `Bands by ${by.replace('-', ' ')}`,
        columns: [
          { label: 'Band' },
          { label: 'From', unit },
          { label: 'To', unit },
          { label: 'States' },
          { label: 'Projector norm' },
        ],
        rows: blocks.map(({ A, projectorNorm }, k) => [k + 1, edges[k], edges[k + 1], A.rows, projectorNorm]),
      },
    ],
  };
}
