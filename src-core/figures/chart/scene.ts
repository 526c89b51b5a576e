/** What the parts of a chart share: the plot as shown, its colours and fonts, and where its panels lie. */
import type { Chart, ChartArea, Scale } from 'chart.js';
import type { FigureSettings } from '../settings';
import type { Plot, Series } from '../view';
import { THEMES, type Theme } from './theme';

export interface Scene {
  /** One channel, in the units shown. */
  plot: Plot;
  /** The series of each Chart.js dataset. */
  drawn: { series: Series; panel: number }[];
  theme: Theme;
  fontFamily: string;
  fontSize: number;
  /** The names that have a colour, in the order of the palette. */
  names: string[];
}

export function sceneOf(plot: Plot, settings: FigureSettings): Scene {
  const drawn = plot.panels.flatMap(({ series }, panel) => series.map((one) => ({ series: one, panel })));
  return {
    plot,
    drawn,
    theme: THEMES[settings.theme ?? 'light'],
    fontFamily: settings.fontFamily ?? 'system-ui, sans-serif',
    fontSize: settings.fontSize ?? 12,
    names: [...new Set(drawn.filter(({ series }) => !series.muted).map(({ series }) => series.name))],
  };
}

export function colourOf({ theme, names }: Scene, { name, muted }: Pick<Series, 'name' | 'muted'>): string {
  return muted ? theme.muted : (theme.series[names.indexOf(name) % theme.series.length] ?? theme.text);
}

export const fontOf = ({ fontSize, fontFamily }: Scene, share: number = 1): string =>
  `${Math.round(fontSize * share)}px ${fontFamily}`;

/** The id of a panel's vertical scale. The horizontal one is `x`. */
export const scaleIdOf = (panel: number): string => (panel === 0 ? 'y' : `y${panel}`);

export interface Frame extends ChartArea {
  x: Scale;
  y: Scale;
}

export function frameOf(chart: Chart, panel: number): Frame {
  const x = chart.scales.x;
  const y = chart.scales[scaleIdOf(panel)];
  return { x, y, left: x.left, right: x.right, top: y.top, bottom: y.bottom, width: x.width, height: y.height };
}

/** Draws within a panel, and leaves the context as it was. */
export function within(
  chart: Chart,
  { left, top, width, height }: ChartArea,
  draw: (context: CanvasRenderingContext2D) => void,
): void {
  const { ctx } = chart;
  ctx.save();
  ctx.beginPath();
  ctx.rect(left, top, width, height);
  ctx.clip();
  draw(ctx);
  ctx.restore();
}

export function strokePath(context: CanvasRenderingContext2D, points: [x: number, y: number][]): void {
  context.beginPath();
  points.forEach(([x, y], k) => (k === 0 ? context.moveTo(x, y) : context.lineTo(x, y)));
  context.stroke();
}
