/** The Chart.js scales of a plot: one across, and one for each panel, stacked so that their edges align. */
import type { Chart, Plugin, Scale, ScaleOptions } from 'chart.js';
import type { FigureSettings } from '../settings';
import { labelWithUnit } from '../units';
import type { Axis, Panel, Plot, Series } from '../view';
import { frameOf, scaleIdOf, type Scene } from './scene';
import { isJoined } from './thinning';
import { isAngle, rangeOf, shortened, ticksOf, type Range } from './ticks';

/** The gap between two panels, as a share of a panel's height. */
const GAP = 0.09;
const MAX_TILTED = 16;
/** Over time, a curve of context may reach this many spans beyond the others, so that a drift does not flatten them. */
const CONTEXT_SPANS = 1.5;

/** The least distance between ticks, in font sizes, chosen by eye. */
function tickSpacing({ categories }: Axis, position: 'bottom' | 'left'): number {
  if (position === 'left') return categories ? 1.3 : 2.3;
  if (!categories) return 5.5;
  const longest = categories.reduce((most, name) => Math.max(most, shortened(name).length), 1);
  return 0.62 * longest + 0.8;
}

/** The values that an axis must reach for the guides, or else bars, to make sense. */
function anchorsOf({ guides }: Plot, needsZero: boolean = false): number[] {
  if (guides === 'unit-circle') return [-1, 1];
  return guides || needsZero ? [0] : [];
}

function scaleOf(scene: Scene, axis: Axis, range: Range, position: 'bottom' | 'left'): ScaleOptions<'linear'> {
  const { theme, fontFamily: family, fontSize: size, plot } = scene;
  const spacing = size * tickSpacing(axis, position);
  let labels = new Map<number, string>();
  // Names that do not fit side by side are tilted, and only then thinned out.
  const mayTilt = position === 'bottom' && axis.categories !== undefined && axis.categories.length <= MAX_TILTED;
  return {
    type: (axis.scale === 'log' ? 'logarithmic' : 'linear') as 'linear',
    position,
    display: !plot.bare,
    offset: false,
    // As suggestions these leave `min` and `max` to a zoom.
    afterDataLimits(scale: Scale) {
      [scale.min, scale.max] = [Number(scale.options.min ?? range[0]), Number(scale.options.max ?? range[1])];
    },
    bounds: 'data',
    beginAtZero: false,
    afterBuildTicks(scale: Scale) {
      const length =
        position === 'bottom' ? scale.chart.width - 6 * size : (scale.chart.height - 6 * size) / plot.panels.length;
      const ticks = ticksOf(axis, [scale.min, scale.max], Math.max(2, length / (mayTilt ? 1.4 * size : spacing)));
      labels = new Map(ticks.map(({ value, label }) => [value, label]));
      scale.ticks = ticks.map(({ value }) => ({ value }));
    },
    title: {
      display: axis.label !== '',
      text: labelWithUnit(axis),
      color: theme.text,
      font: { family, size },
      padding: 4,
    },
    ticks: {
      callback: (value) => labels.get(Number(value)) ?? '',
      autoSkip: false,
      maxRotation: mayTilt ? 60 : 0,
      padding: 6,
      color: theme.faintText,
      font: { family, size: size - 1 },
    },
    grid: {
      display: !axis.categories,
      drawTicks: false,
      offset: false,
      color: ({ tick }) => (labels.get(tick?.value) ? theme.grid : theme.minorGrid),
    },
    border: { display: false },
  } as ScaleOptions<'linear'>;
}

const hasBars = ({ series }: Panel): boolean => series.some(({ style }) => style === 'bars');

function horizontalRange({ plot, drawn }: Scene): Range {
  const marks = plot.panels.flatMap((panel) => panel.marks ?? []).map(({ x }) => x);
  const guide = anchorsOf(plot);
  const lists = [...drawn.map(({ series }) => series.x), marks, guide];
  if (plot.panels.some(hasBars) && plot.x.scale !== 'log') {
    const [min, max] = rangeOf({ label: '' }, lists, 0);
    const most = drawn.reduce((count, { series }) => Math.max(count, series.x.length), 2);
    const half = 0.7 * (plot.x.integer ? 1 : (max - min) / (most - 1));
    return rangeOf(plot.x, [[min - half, max + half]], 0);
  }
  const tight = drawn.every(({ series }) => isJoined(series)) && !plot.guides && !plot.equalScales && !isAngle(plot.x);
  return rangeOf(plot.x, lists, tight ? 0 : 0.05);
}

/** The least and greatest drawable y between two x; none if there is none. */
function extremesWithin({ x, y }: Series, axis: Axis, [left, right]: Range): number[] {
  const floor = axis.scale === 'log' ? 0 : -Infinity;
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < y.length; k++) {
    if (!(x[k] >= left && x[k] <= right && y[k] > floor && y[k] < Infinity)) continue;
    if (y[k] < low) low = y[k];
    if (y[k] > high) high = y[k];
  }
  return low <= high ? [low, high] : [];
}

/** Covers what lies within the horizontal range. */
function verticalRange({ plot }: Scene, panel: Panel, across: Range): Range {
  const visible = panel.series.map((series) => extremesWithin(series, panel.y, across));
  const main = visible.filter((_, k) => !panel.series[k].muted);
  if (plot.x.unit === 's' && main.length > 0 && main.length < visible.length) {
    const [low, high] = rangeOf(panel.y, main, CONTEXT_SPANS);
    for (const values of visible) values.forEach((value, k) => (values[k] = Math.min(high, Math.max(low, value))));
  }
  const marks = (panel.marks ?? []).flatMap(({ y, fromY }) => [y, fromY]);
  const guide = anchorsOf(plot, hasBars(panel));
  const lists = [...visible, marks, guide];
  const [min, max] = rangeOf(panel.y, lists, marks.length > 0 ? 0.1 : 0.06);
  // Bars stand on the axis.
  const standing = hasBars(panel) && panel.y.scale !== 'log' && rangeOf(panel.y, lists, 0)[0] === 0;
  return [standing ? 0 : min, max];
}

/** Widens the tighter range about its middle until a unit has one length on both axes. */
function equalScales(across: Range, up: Range): Plugin {
  const wanted = { across: [...across], up: [...up] };
  let passes = 0;
  return {
    id: 'equal-scales',
    afterUpdate(chart: Chart) {
      const { x, y, width, height } = frameOf(chart, 0);
      const mismatch = ((x.max - x.min) * height) / ((y.max - y.min) * width);
      const zoomed = x.options.min !== undefined || y.options.min !== undefined;
      // New ticks can change the panel's size again, but only slightly.
      if (zoomed || !(Math.abs(mismatch - 1) > 1e-3) || !(width > 0 && height > 0) || passes >= 3) return;
      const unit = Math.max((wanted.across[1] - wanted.across[0]) / width, (wanted.up[1] - wanted.up[0]) / height);
      const widen = (range: Range, [min, max]: number[], length: number): void => {
        [range[0], range[1]] = [(min + max - unit * length) / 2, (min + max + unit * length) / 2];
      };
      widen(across, wanted.across, width);
      widen(up, wanted.up, height);
      passes++;
      chart.update('none');
      passes--;
    },
  };
}

export interface Scales {
  options: Record<string, ScaleOptions<'linear'>>;
  /** The whole ranges, before any zoom. */
  across: Range;
  up: Range[];
  plugins: Plugin[];
}

export function scalesOf(scene: Scene, { range }: FigureSettings): Scales {
  const { plot } = scene;
  const across: Range = range?.x ? [...range.x] : horizontalRange(scene);
  const up = plot.panels.map((panel, k): Range =>
    k === 0 && range?.y ? [...range.y] : verticalRange(scene, panel, across),
  );
  const options: Scales['options'] = { x: scaleOf(scene, plot.x, across, 'bottom') };
  plot.panels.forEach(({ y }, k) => {
    // Chart.js puts the heaviest scale of a stack on top.
    const stacked = { stack: 'panels', axis: 'y', stacked: false, weight: -2 * k } as const;
    options[scaleIdOf(k)] = { ...scaleOf(scene, y, up[k], 'left'), ...stacked };
    if (k === 0) return;
    const hidden = { ticks: { display: false }, grid: { display: false }, border: { display: false } };
    options[`gap${k}`] = {
      type: 'linear',
      position: 'left',
      ...stacked,
      weight: 1 - 2 * k,
      stackWeight: GAP,
      ...hidden,
    };
  });
  const isEqual = plot.equalScales && plot.x.scale !== 'log' && plot.panels[0].y.scale !== 'log';
  return { options, across, up, plugins: isEqual ? [equalScales(across, up[0])] : [] };
}
