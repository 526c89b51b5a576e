/** A figure on a canvas, with zoom, pan and a linked read-out. */
import { Chart, registerables, type ChartConfiguration } from 'chart.js';
import zoomPlugin from 'chartjs-plugin-zoom';
import { drawFigure, type Drawing } from '../../src-core/figures/chart/chart';
import { traitsOf } from '../../src-core/figures/figure-types';
import type { FigureSettings } from '../../src-core/figures/settings';
import type { Figure } from '../../src-core/figures/view';
import { linkCursor } from './linked-cursors';

Chart.register(...registerables);

export type Range = NonNullable<FigureSettings['range']>;

export interface MountedChart extends Drawing {
  chart: Chart;
  shownRange(): Range;
  /** Takes it out of the linked read-outs. */
  unlink(): void;
}

interface Behaviour {
  /** Whether a drag from this pixel draws a zoom box. */
  mayZoomFrom(left: number, top: number): boolean;
  zoomed(range: Range): void;
  /** The chart has been laid out anew. */
  updated(): void;
}

/** Smaller drags count as clicks. */
const MIN_DRAG_PIXELS = 8;

/** Cheaper than a new chart, which measures its place on the page, sizes its canvas and makes an object for each point. */
function updateInPlace(chart: Chart, { data, options, plugins }: ChartConfiguration): Chart {
  const old = chart.data.datasets;
  const hidden = old.filter((_, index) => !chart.isDatasetVisible(index)).map(({ label }) => label);
  const formOf = (dataset: object = {}): string => Object.keys(dataset).join();
  chart.data.datasets = data.datasets.map((dataset, k) => {
    const next = { ...dataset, hidden: hidden.includes(dataset.label) };
    return old[k]?.label === next.label && formOf(old[k]) === formOf(next) ? Object.assign(old[k], next) : next;
  });
  chart.options = options!;
  chart.config.plugins!.splice(0, Infinity, ...plugins!);
  chart.update('none');
  return chart;
}

/** @param previous What the canvas shows now. Its chart is taken over, and the curves hidden in it stay hidden. */
export function mountChart(
  canvas: HTMLCanvasElement,
  figure: Figure,
  settings: FigureSettings,
  { mayZoomFrom, zoomed, updated }: Behaviour,
  previous?: MountedChart,
): MountedChart {
  previous?.unlink();
  const { linkedQuantity: quantity, zoom: mode } = traitsOf(figure);
  const link = quantity === undefined ? undefined : linkCursor({ quantity, show: (x) => drawing.showCursor(chart, x) });
  const drawing = drawFigure(figure, settings, link?.move);
  const { configuration } = drawing;
  const shownRange = (): Range => {
    const { x, y } = chart.scales;
    return { x: [x.min, x.max], y: mode === 'x' ? undefined : [y.min, y.max] };
  };
  const plugins = [...configuration.plugins!, { id: 'report-updates', afterRender: updated }];
  if (mode) {
    const finished = (): void => void (chart.canvas && zoomed(shownRange()));
    plugins.push(zoomPlugin);
    configuration.options!.plugins!.zoom = {
      zoom: {
        mode,
        // Without the key, the wheel scrolls the page. A pinch on a touch pad arrives with Ctrl too.
        wheel: { enabled: true, modifierKey: 'ctrl', speed: 0.15 },
        drag: { enabled: true, threshold: MIN_DRAG_PIXELS, backgroundColor: '#3b82f630' },
        onZoomStart: ({ event, point }) => event.type === 'wheel' || mayZoomFrom(point.x ?? 0, point.y ?? 0),
        onZoomComplete: finished,
      },
      pan: { enabled: true, mode, modifierKey: 'shift', onPanComplete: finished },
    };
  }
  for (const dataset of configuration.data.datasets) dataset.hidden = false;
  const whole = { ...configuration, plugins };
  const chart: Chart = previous ? updateInPlace(previous.chart, whole) : new Chart(canvas, whole);
  return { ...drawing, chart, shownRange, unlink: () => link?.leave() };
}
