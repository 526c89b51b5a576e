/** Panels of series over one horizontal axis. */
import type { DataColumn, FigureTraits, FigureType } from '../../figure-type';
import { inChannel, labelWithUnit, plotInUnits } from '../../units';
import type { Axis, Numbers, Plot } from '../../view';
import { overlayPlots } from './overlay';

/** Heights, as shares of the width, chosen by eye. */
const HEIGHTS = { plane: 0.62, frame: 0.24, panel: 0.21 };

function traits({ x, panels, channels, vibration, guides, equalScales }: Plot): FigureTraits {
  const isPlane = Boolean(guides || equalScales);
  return {
    aspectRatio: isPlane ? HEIGHTS.plane : HEIGHTS.frame + HEIGHTS.panel * Math.max(1, panels.length),
    channels,
    vibration,
    zoom: panels.length > 1 ? 'x' : 'xy',
    linkedQuantity: isPlane ? undefined : x.label + x.unit,
    invitesComparison: true,
  };
}

const areEqual = (a: Numbers, b: Numbers): boolean => a.length === b.length && a.every((value, k) => value === b[k]);

/** Series on one grid share its column. */
function columnsOf({ x, panels, channels }: Plot): DataColumn[] {
  const columns: DataColumn[] = [];
  let grid: Numbers | undefined;
  for (const panel of panels) {
    for (const series of panel.series) {
      const { name, channel, parameter } = series;
      const channelName = channel === undefined || channels?.length === 1 ? '' : channels?.[channel];
      const owner = [name, channelName].filter(Boolean).join(', ');
      const heading = (axis: Axis): string => (owner ? `${owner}: ${labelWithUnit(axis)}` : labelWithUnit(axis));
      if (!grid || !areEqual(grid, series.x)) {
        const values = x.categories ? Array.from(series.x, (k) => x.categories![k]) : series.x;
        columns.push({ heading: labelWithUnit(x), values });
      }
      grid = series.x;
      columns.push({ heading: heading(panel.y), values: series.y });
      if (parameter) columns.push({ heading: heading(parameter), values: parameter.values });
    }
  }
  return columns;
}

export const plotType: FigureType<Plot> = {
  traits,
  asPlot: (plot, { channel }) => inChannel(plot, channel),
  columns: (plot, settings) => columnsOf(plotInUnits(plot, settings)),
  overlay: overlayPlots,
};
