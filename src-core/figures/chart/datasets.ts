/** Series as Chart.js datasets, and their legend. */
import type { Chart, ChartDataset, LegendItem, LegendOptions, Plugin } from 'chart.js';
import type { Series } from '../view';
import type { Scales } from './scales';
import { colourOf, scaleIdOf, type Scene } from './scene';
import { isJoined, thin, type Viewport } from './thinning';
import { isDrawable, shortened, type Range } from './ticks';

/** A longer legend would crowd out the plot; the read-out still names each curve. */
const MAX_LEGEND_ENTRIES = 12;
const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3]];

/** Past the end of the palette, colours repeat with another dash. */
function dashOf(scene: Scene, { name, style }: Series): number[] {
  const round = Math.max(0, Math.floor(scene.names.indexOf(name) / scene.theme.series.length));
  return DASHES[(round + Number(style === 'dashed')) % DASHES.length];
}

/** Lower layers are drawn last: markers over lines over bars and clouds over context. */
function layerOf(series: Series): number {
  if (series.muted) return 4;
  if (series.style === 'bars' || series.style === 'dots' || series.measured) return 3;
  return isJoined(series) ? 2 : 1;
}

function legendSymbolOf(series: Series): 'line' | 'rect' | 'crossRot' | 'circle' {
  if (isJoined(series)) return 'line';
  if (series.style === 'bars') return 'rect';
  return series.style === 'crosses' ? 'crossRot' : 'circle';
}

function styleOf(scene: Scene, series: Series, panel: number): object {
  const colour = colourOf(scene, series);
  const { style, muted, x } = series;
  const base = { borderColor: colour, backgroundColor: colour };
  if (isJoined(series)) {
    const line = {
      showLine: true,
      borderWidth: muted || series.measured ? 1.1 : 1.7,
      borderJoinStyle: 'round',
      borderDash: dashOf(scene, series),
    };
    return { ...base, ...line, stepped: style === 'steps' && 'before', pointRadius: x.length === 1 ? 3 : 0 };
  }
  if (style === 'bars') {
    // Series that share no position, such as kept and dropped values, each take the full width.
    const others = scene.drawn.filter(
      (other) => other.panel === panel && other.series !== series && other.series.style === 'bars',
    );
    const own = new Set(x);
    const grouped = others.some((other) => other.series.x.some((place) => own.has(place)));
    // On a continuous axis, bars are the bins of a histogram.
    const isBin = !scene.plot.x.integer && !scene.plot.x.categories;
    return {
      ...base,
      type: 'bar',
      grouped,
      stack: series.name,
      barPercentage: grouped || isBin ? 0.92 : 0.8,
      categoryPercentage: grouped ? 0.8 : 1,
      maxBarThickness: isBin ? 200 : 48,
      inflateAmount: 0.15,
    };
  }
  const small = x.length > 150 ? 0.7 : 1;
  if (style === 'dots') return { ...base, pointRadius: 1.6, borderWidth: 0, backgroundColor: `${colour}90` };
  if (style === 'crosses')
    return { ...base, pointStyle: 'crossRot', pointRadius: 5.5 * small, borderWidth: 1.7 * small };
  if (style === 'circles')
    return { ...base, pointRadius: 5 * small, borderWidth: 1.5 * small, backgroundColor: 'transparent' };
  return { ...base, pointRadius: 3 * small, borderWidth: 0 };
}

function pointsOf(series: Series, viewport: Viewport): { x: number; y: number }[] {
  const drawable = (k: number): boolean => isDrawable(series.x[k], viewport.x) && isDrawable(series.y[k], viewport.y);
  return thin(series, viewport)
    .filter((k) => isJoined(series) || drawable(k))
    .map((k) => (drawable(k) ? { x: series.x[k], y: series.y[k] } : { x: NaN, y: NaN }));
}

const viewportOf = ({ plot }: Scene, panel: number, across: Range, up: Range): Viewport => ({
  x: plot.x,
  y: plot.panels[panel].y,
  across,
  up,
});

export function datasetsOf(scene: Scene, { across, up }: Scales): ChartDataset<'scatter'>[] {
  return scene.drawn.map(({ series, panel }, k, { length }) => ({
    label: series.name,
    // Later curves lie on top, and later bars to the right.
    order: layerOf(series) + (series.style === 'bars' ? k - length : -k) / length,
    data: pointsOf(series, viewportOf(scene, panel, across, up[panel])),
    xAxisID: 'x',
    yAxisID: scaleIdOf(panel),
    clip: 0,
    ...styleOf(scene, series, panel),
  }));
}

/** Thins again whenever a zoom or a pan has set a scale's `min` and `max`. */
export function thinningPlugin(scene: Scene, scales: Scales): Plugin {
  let previous = '';
  return {
    id: 'thinning',
    beforeUpdate(chart: Chart) {
      const shown = (id: string, [min, max]: Range): Range => [
        Number(chart.options.scales?.[id]?.min ?? min),
        Number(chart.options.scales?.[id]?.max ?? max),
      ];
      const across = shown('x', scales.across);
      const up = scales.up.map((range, k) => shown(scaleIdOf(k), range));
      const key = String([across, up]);
      if (previous && key !== previous) {
        scene.drawn.forEach(({ series, panel }, k) => {
          chart.data.datasets[k].data = pointsOf(series, viewportOf(scene, panel, across, up[panel]));
        });
      }
      previous = key;
    },
  };
}

/** One entry for each name; a click hides or shows all series of that name. */
export function legendOf(scene: Scene): Partial<LegendOptions<'scatter'>> {
  const firsts = new Map<string, number>();
  scene.drawn.forEach(
    ({ series }, k) => series.name && series.x.length > 0 && !firsts.has(series.name) && firsts.set(series.name, k),
  );
  const itemOf = (chart: Chart, index: number): LegendItem => {
    const { series } = scene.drawn[index];
    const colour = colourOf(scene, series);
    const joined = isJoined(series);
    return {
      text: shortened(series.name, 48),
      datasetIndex: index,
      hidden: !chart.isDatasetVisible(index),
      fontColor: scene.theme.text,
      strokeStyle: colour,
      fillStyle: series.style === 'circles' ? 'transparent' : colour,
      lineWidth: joined ? 2.2 : 1.5,
      lineDash: joined ? dashOf(scene, series).map((length) => length / 2) : [],
      pointStyle: legendSymbolOf(series),
    };
  };
  const onlyLines = scene.drawn.every(({ series }) => isJoined(series));
  return {
    display: firsts.size > 1 && firsts.size <= MAX_LEGEND_ENTRIES,
    position: 'top',
    align: 'end',
    labels: {
      usePointStyle: true,
      boxHeight: onlyLines ? 8 : 7,
      ...(onlyLines && { pointStyleWidth: 22 }),
      padding: 12,
      font: { family: scene.fontFamily, size: scene.fontSize - 1 },
      generateLabels: (chart) => [...firsts.values()].map((index) => itemOf(chart, index)),
    } as LegendOptions<'scatter'>['labels'],
    onClick(_, { datasetIndex, hidden }, { chart }) {
      const { name } = scene.drawn[datasetIndex!].series;
      scene.drawn.forEach(({ series }, k) => series.name === name && chart.setDatasetVisibility(k, !!hidden));
      chart.update();
    },
  };
}
