/** A figure on a canvas, with zoom, pan and a linked read-out. */
import { Chart, registerables } from 'chart.js';
import zoomPlugin from 'chartjs-plugin-zoom';
import { drawFigure, type Drawing } from '../../src-core/figures/chart';
import type { FigureSettings } from '../../src-core/figures/settings';
import type { Figure } from '../../src-core/figures/view';
import { linkCursor } from './linked-cursors';

Chart.register(...registerables);

export type Range = NonNullable<FigureSettings['range']>;

export interface MountedChart extends Drawing {
  chart: Chart;
  shownRange(): Range;
  unmount(): void;
}

interface Behaviour {
  /** Whether a drag from this pixel draws a zoom box. */
  mayZoomFrom(left: number, top: number): boolean;
  zoomed(range: Range): void;
  /** The chart has been laid out anew. */
  updated(): void;
  /** Names that the legend has switched off. It is kept up to date, so that it can serve the next chart. */
  hidden: Set<string | undefined>;
}

/** Smaller drags count as clicks. */
const LEAST_DRAG_PIXELS = 8;

export function mountChart(
  canvas: HTMLCanvasElement,
  figure: Figure,
  settings: FigureSettings,
  { mayZoomFrom, zoomed, updated, hidden }: Behaviour,
): MountedChart {
  const isMap = figure.type !== 'plot' || figure.guides || figure.equalScales;
  const link = isMap
    ? undefined
    : linkCursor({ quantity: figure.x.label + figure.x.unit, show: (x) => drawing.showCursor(chart, x) });
  const drawing = drawFigure(figure, settings, link?.move);
  const { configuration } = drawing;
  const isStacked = figure.type === 'plot' && figure.panels.length > 1;
  const shownRange = (): Range => {
    const { x, y } = chart.scales;
    return { x: [x.min, x.max], y: isStacked ? undefined : [y.min, y.max] };
  };
  const plugins = [...configuration.plugins!, { id: 'report-updates', afterRender: updated }];
  if (figure.type !== 'shapes') {
    const mode = isStacked ? 'x' : 'xy';
    const finished = (): void => void (chart.canvas && zoomed(shownRange()));
    plugins.push(zoomPlugin);
    configuration.options!.plugins!.zoom = {
      zoom: {
        mode,
        // Without the key, the wheel scrolls the page. A pinch on a touch pad arrives with Ctrl too.
        wheel: { enabled: true, modifierKey: 'ctrl', speed: 0.15 },
        drag: { enabled: true, threshold: LEAST_DRAG_PIXELS, backgroundColor: '#3b82f630' },
        onZoomStart: ({ event, point }) => event.type === 'wheel' || mayZoomFrom(point.x ?? 0, point.y ?? 0),
        onZoomComplete: finished,
      },
      pan: { enabled: true, mode, modifierKey: 'shift', onPanComplete: finished },
    };
  }
  for (const dataset of configuration.data.datasets) dataset.hidden = hidden.has(dataset.label);
  const chart: Chart = new Chart(canvas, { ...configuration, plugins });
  return {
    ...drawing,
    chart,
    shownRange,
    unmount() {
      hidden.clear();
      chart.data.datasets.forEach(({ label }, index) => chart.isDatasetVisible(index) || hidden.add(label));
      link?.leave();
      chart.destroy();
    },
  };
}
