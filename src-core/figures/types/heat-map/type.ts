/** A quantity in colour over two axes. Heat maps are not overlaid. */
import type { Scene } from '../../chart/scene';
import type { Backdrop, DataColumn, FigureType } from '../../figure-type';
import type { FigureSettings } from '../../settings';
import { axisInUnit, factorOf, labelWithUnit } from '../../units';
import type { Axis, HeatMap } from '../../view';
import { colouringOf, describeCell, heatMapAsPlot, heatMapPlugin, placeOn } from './cells';

/** The room on the right for the colour bar, in font sizes. */
const COLOUR_BAR_WIDTH = 7.5;

/** For each ramp: the palette's first colours would vanish against the cells. */
const SERIES_COLOURS = {
  signed: ['#111111', '#00a878', '#b5179e'],
  rising: ['#ff5a36', '#ff9ee0', '#111111'],
};

function backdrop(map: HeatMap, scene: Scene, { frequencyUnit }: FigureSettings): Backdrop {
  const colouring = colouringOf(map, frequencyUnit);
  return {
    plugin: heatMapPlugin(map, scene, colouring),
    rightMargin: COLOUR_BAR_WIDTH,
    seriesColours: SERIES_COLOURS[colouring.ramp],
    describe: (x, y) => describeCell(map, scene, colouring, x, y),
  };
}

function columns(map: HeatMap, { frequencyUnit: unit }: FigureSettings): DataColumn[] {
  const plot = heatMapAsPlot(map);
  const centres = (axis: Axis, count: number): (string | number)[] =>
    Array.from(
      { length: count },
      (_, k) => axis.categories?.[k] ?? Number(placeOn(axisInUnit(axis, unit), (k + 0.5) / count).toPrecision(12)),
    );
  const corner = [map.y, map.x].map((axis) => labelWithUnit(axisInUnit(axis, unit))).join(' \\ ');
  return [
    { heading: corner, values: centres(plot.panels[0].y, map.cells.length) },
    ...centres(plot.x, map.cells[0]?.length ?? 0).map((centre, j) => ({
      heading: String(centre),
      values: map.cells.map((row) => row[j] * factorOf(map.value.unit, unit)),
    })),
  ];
}

export const heatMapType: FigureType<HeatMap> = {
  traits: () => ({ aspectRatio: 0.62, zoom: 'xy' }),
  asPlot: heatMapAsPlot,
  backdrop,
  columns,
};
