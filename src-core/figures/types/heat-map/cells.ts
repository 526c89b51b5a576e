/** A heat map as a plot whose background is its cells, with a colour bar on the right. */
import type { Chart, Plugin } from 'chart.js';
import { formatNumber } from '../../../base/format';
import { fontOf, frameOf, within, type Scene } from '../../chart/scene';
import { rampColour, type Ramp } from '../../chart/theme';
import { isDrawable, rangeOf, ticksOf, type Range } from '../../chart/ticks';
import type { FrequencyUnit } from '../../settings';
import { axisInUnit, factorOf, labelWithUnit, withUnit } from '../../units';
import type { Axis, HeatMap, Plot } from '../../view';

/** Cells of one level are drawn as one shape, which keeps a vector figure small. */
const LEVELS = 64;
/** Cells along a side. Beyond this, a block of cells shows its most extreme value. */
const MAX_CELLS = 240;

function spanned(axis: Axis, count: number): Axis {
  if (axis.categories) return { ...axis, min: -0.5, max: count - 0.5 };
  return axis.min !== undefined && axis.max !== undefined
    ? axis
    : { ...axis, min: 0.5, max: count + 0.5, integer: true };
}

/** The place at a fraction of the way along an axis that has `min` and `max`. */
export const placeOn = ({ min, max, scale }: Axis, fraction: number): number =>
  scale === 'log' ? min! * (max! / min!) ** fraction : min! + (max! - min!) * fraction;

const fractionOn = (axis: Axis, [min, max]: Range, value: number): number =>
  axis.scale === 'log' ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);

export function heatMapAsPlot({ id, title, x, y, cells, series = [] }: HeatMap): Plot {
  return {
    type: 'plot',
    id,
    title,
    x: spanned(x, cells[0]?.length ?? 1),
    panels: [{ y: spanned(y, cells.length || 1), series }],
  };
}

export interface Colouring {
  axis: Axis;
  range: Range;
  ramp: Ramp;
  /** In the unit shown. */
  valueAt(row: number, column: number): number;
}

export function colouringOf(map: HeatMap, unit?: FrequencyUnit): Colouring {
  const factor = factorOf(map.value.unit, unit);
  const [min, max] = rangeOf(map.value, map.cells, 0).map((end) => end * factor);
  const extent = Math.max(-min, max);
  // Values of both signs are coloured outwards from zero, unless one sign is only a trace.
  const signed = Math.min(-min, max) > 0.02 * extent && map.value.unit !== 'dB';
  return {
    axis: axisInUnit(map.value, unit),
    range: signed ? [-extent, extent] : [min, max],
    ramp: signed ? 'signed' : 'rising',
    valueAt: (row, column) => map.cells[row][column] * factor,
  };
}

/** The read-out of the cell at a place. */
export function describeCell(
  map: HeatMap,
  { plot }: Scene,
  { axis, valueAt }: Colouring,
  x: number,
  y: number,
): string | undefined {
  const indexOn = (on: Axis, value: number, count: number): number =>
    Math.floor(count * fractionOn(on, [on.min!, on.max!], value));
  const row = indexOn(plot.panels[0].y, y, map.cells.length);
  const column = indexOn(plot.x, x, map.cells[0]?.length ?? 0);
  if (!Number.isFinite(map.cells[row]?.[column])) return undefined;
  return `${axis.label}: ${withUnit(formatNumber(valueAt(row, column)), axis.unit)}`;
}

function drawCells(chart: Chart, map: HeatMap, scene: Scene, { axis, range, ramp, valueAt }: Colouring): void {
  const frame = frameOf(chart, 0);
  const rows = map.cells.length;
  const columns = map.cells[0]?.length ?? 0;
  const tall = Math.ceil(rows / MAX_CELLS);
  const wide = Math.ceil(columns / MAX_CELLS);
  const left = (column: number): number =>
    frame.x.getPixelForValue(placeOn(scene.plot.x, Math.min(1, column / columns)));
  const bottom = (row: number): number =>
    frame.y.getPixelForValue(placeOn(scene.plot.panels[0].y, Math.min(1, row / rows)));
  const levelAt = (row: number, column: number): number => {
    let extreme = NaN;
    for (let i = row; i < Math.min(rows, row + tall); i++) {
      for (let j = column; j < Math.min(columns, column + wide); j++)
        if (isDrawable(valueAt(i, j), axis) && !(Math.abs(valueAt(i, j)) <= Math.abs(extreme))) extreme = valueAt(i, j);
    }
    return Number.isNaN(extreme) ? -1 : Math.round(LEVELS * Math.min(1, Math.max(0, fractionOn(axis, range, extreme))));
  };
  const runs: [row: number, from: number, to: number][][] = Array.from({ length: LEVELS + 1 }, () => []);
  for (let row = 0; row < rows; row += tall) {
    for (let from = 0, to = wide; from < columns; from = to, to += wide) {
      const level = levelAt(row, from);
      while (to < columns && levelAt(row, to) === level) to += wide;
      runs[level]?.push([row, from, to]);
    }
  }
  within(chart, frame, (context) => {
    runs.forEach((list, level) => {
      if (list.length === 0) return;
      context.fillStyle = rampColour(ramp, level / LEVELS).colour;
      context.beginPath();
      // A slight overlap hides the seams that smoothing would leave.
      for (const [row, from, to] of list)
        context.rect(
          left(from) - 0.4,
          bottom(row + tall) - 0.4,
          left(to) - left(from) + 0.8,
          bottom(row) - bottom(row + tall) + 0.8,
        );
      context.fill();
    });
    if (
      left(1) - left(0) < 3.2 * scene.fontSize ||
      bottom(0) - bottom(1) < 1.4 * scene.fontSize ||
      rows * columns > 400
    )
      return;
    context.font = fontOf(scene, 0.88);
    context.textAlign = 'center';
    context.textBaseline = 'middle';
    const extent = Math.max(-range[0], range[1]);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        if (levelAt(row, column) < 0) continue;
        const value = valueAt(row, column);
        context.fillStyle = rampColour(ramp, levelAt(row, column) / LEVELS).light ? '#111111' : '#ffffff';
        const text =
          axis.scale !== 'log' && extent >= 0.5 && extent < 10
            ? value.toFixed(2).replace(/^-(?=0\.00)/, '')
            : formatNumber(value, 2);
        context.fillText(text, (left(column) + left(column + 1)) / 2, (bottom(row) + bottom(row + 1)) / 2);
      }
    }
  });
}

function drawColourBar(chart: Chart, scene: Scene, { axis, range, ramp }: Colouring): void {
  const { right, top, bottom, height } = frameOf(chart, 0);
  const { ctx } = chart;
  const size = scene.fontSize;
  ctx.save();
  for (let level = 0; level < LEVELS; level++) {
    ctx.fillStyle = rampColour(ramp, (level + 0.5) / LEVELS).colour;
    ctx.fillRect(right + size, top, size, height * (1 - level / LEVELS));
  }
  ctx.font = fontOf(scene, 0.92);
  ctx.fillStyle = scene.theme.faintText;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'middle';
  let widest = 0;
  for (const { value, label } of ticksOf(axis, range, height / (3 * size))) {
    ctx.fillText(label, right + 2.4 * size, bottom - height * fractionOn(axis, range, value));
    widest = Math.max(widest, ctx.measureText(label).width);
  }
  ctx.font = fontOf(scene);
  ctx.fillStyle = scene.theme.text;
  ctx.textAlign = 'center';
  ctx.translate(Math.min(chart.width - 0.7 * size, right + 3.4 * size + widest), top + height / 2);
  ctx.rotate(-Math.PI / 2);
  ctx.fillText(labelWithUnit(axis), 0, 0);
  ctx.restore();
}

export function heatMapPlugin(map: HeatMap, scene: Scene, colouring: Colouring): Plugin {
  return {
    id: 'heat-map',
    beforeDatasetsDraw(chart: Chart) {
      drawCells(chart, map, scene, colouring);
      drawColourBar(chart, scene, colouring);
    },
  };
}
