/**
 * Any figure as one Chart.js chart, for the window and the reports alike. Register Chart.js's `registerables` first.
 *
 *     const drawing = drawFigure(figure, { theme: 'dark', frequencyUnit: 'Hz', channel: 2 });
 *     const chart = new Chart(canvas, drawing.configuration);
 *
 * The panels share the scale `x`; theirs are `y`, `y1`, ... A zoom sets a scale's `min` and `max` and updates the
 * chart, as chartjs-plugin-zoom does, and long curves are then thinned anew. The read-out is built in. The plugins
 * belong to one figure, so other settings need a new drawing; only `setPhase` keeps it.
 */
import type { Chart, ChartConfiguration, Plugin } from 'chart.js';
import { typeOf } from '../figure-types';
import type { FigureSettings } from '../settings';
import { factorOf, plotInUnits } from '../units';
import type { Figure, Plot } from '../view';
import { datasetsOf, legendOf, thinningPlugin } from './datasets';
import { guidesPlugin } from './guides';
import { marksPlugin } from './marks';
import { cursorAt, nearestPoint, readOutPlugin, type Cursor, type ReadOut } from './read-out';
import { scalesOf } from './scales';
import { frameOf, sceneOf, type Scene } from './scene';

/** A place in the figure's own units: rad/s, even while Hz is shown. */
export interface Place {
  panel: number;
  x: number;
  y: number;
}

export interface PickedPoint extends Place {
  series: string;
  index: number;
  /** The series' `parameter` there, such as the gain on a root locus. */
  parameter?: number;
}

export interface Drawing {
  configuration: ChartConfiguration;
  /** The place under a pixel of the canvas, for a click or a drag; undefined outside the panels. */
  placeAt(chart: Chart, left: number, top: number): Place | undefined;
  pixelAt(chart: Chart, place: Place): { left: number; top: number };
  /** The point of a series that is nearest to a pixel, if one is near. */
  pointAt(chart: Chart, left: number, top: number): PickedPoint | undefined;
  /** Links read-outs: pass what one chart's `onCursor` reports to the others that have the same horizontal axis. */
  showCursor(chart: Chart, x: number | undefined): void;
  /** Moves a mode shape to another moment of its cycle. */
  setPhase(chart: Chart, phase: number): void;
}

/** Room for the last tick's label, in font sizes. */
const RIGHT_MARGIN = 1.5;

function plotOf(figure: Figure, settings: FigureSettings): Plot {
  const plot = typeOf(figure).asPlot(figure, settings);
  return plot.panels.length > 0 ? plot : { ...plot, panels: [{ y: { label: '' }, series: [] }] };
}

/** @param onCursor Hears where the pointer is along the horizontal axis. */
export function drawFigure(
  figure: Figure,
  settings: FigureSettings = {},
  onCursor?: (x: number | undefined) => void,
): Drawing {
  const plot = plotOf(figure, settings);
  const scene: Scene = sceneOf(plotInUnits(plot, settings), settings);
  const scales = scalesOf(scene, settings);
  const across = factorOf(plot.x.unit, settings.frequencyUnit);
  const up = plot.panels.map(({ y }) => factorOf(y.unit, settings.frequencyUnit));
  const readOut: ReadOut = { onMove: (cursor?: Cursor) => onCursor?.(cursor && cursor.x / across) };
  const plugins: Plugin[] = [thinningPlugin(scene, scales), ...scales.plugins];
  const backdrop = typeOf(figure).backdrop?.(figure, scene, settings);
  if (backdrop) {
    scene.theme = { ...scene.theme, series: backdrop.seriesColours };
    plugins.push(backdrop.plugin);
    readOut.describe = backdrop.describe;
  }
  plugins.push(guidesPlugin(scene, up[0] / across), marksPlugin(scene), readOutPlugin(scene, readOut));
  const legend = legendOf(scene);
  const right = scene.fontSize * (backdrop?.rightMargin ?? RIGHT_MARGIN);
  const configuration: ChartConfiguration<'scatter'> = {
    type: 'scatter',
    data: { datasets: datasetsOf(scene, scales) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      hover: { mode: null as never },
      layout: { autoPadding: false, padding: { top: legend.display ? 0 : 8, right, left: 2, bottom: 2 } },
      scales: scales.options,
      plugins: { legend, tooltip: { enabled: false }, colors: { enabled: false } },
    },
    plugins,
  };
  return {
    configuration: configuration as ChartConfiguration,
    placeAt(chart, left, top) {
      const cursor = cursorAt(chart, scene, left, top);
      return cursor && { panel: cursor.panel, x: cursor.x / across, y: cursor.y / up[cursor.panel] };
    },
    pixelAt(chart, { panel, x, y }) {
      const frame = frameOf(chart, panel);
      return { left: frame.x.getPixelForValue(x * across), top: frame.y.getPixelForValue(y * up[panel]) };
    },
    pointAt(chart, left, top) {
      const cursor = cursorAt(chart, scene, left, top);
      const hit = cursor && nearestPoint(chart, scene, cursor);
      if (!hit) return undefined;
      const { name, x, y, parameter } = plot.panels.flatMap(({ series }) => series)[hit.dataset];
      const { index } = hit;
      return {
        panel: cursor.panel,
        series: name,
        index,
        x: x[index],
        y: y[index],
        parameter: parameter?.values[index],
      };
    },
    showCursor(chart, x) {
      readOut.cursor = x === undefined ? undefined : { x: x * across };
      chart.draw();
    },
    setPhase(chart, phase) {
      const moved = plotOf(figure, { ...settings, phase }).panels.flatMap(({ series }) => series);
      scene.drawn.forEach((entry, k) => (entry.series = moved[k]));
      datasetsOf(scene, scales).forEach(({ data }, k) => (chart.data.datasets[k].data = data));
      chart.update('none');
    },
  };
}
