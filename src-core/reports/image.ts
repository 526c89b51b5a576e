/** One figure as SVG or PNG, drawn by Chart.js without a browser. */
import { readFileSync } from 'node:fs';
import { createCanvas, GlobalFonts, SvgExportFlag, type Canvas, type SvgCanvas } from '@napi-rs/canvas';
import { BasicPlatform, Chart, registerables, type ChartItem } from 'chart.js';
import { drawFigure } from '../figures/chart/chart';
import { THEMES } from '../figures/chart/theme';
import { heightFor } from '../figures/figure-types';
import type { FigureSettings } from '../figures/settings';
import type { Figure } from '../figures/view';
import { FONT_FAMILY, fontPath } from './fonts';

export interface ImageSettings extends FigureSettings {
  /** In pixels. Default 720, and the height that suits the figure. */
  width?: number;
  height?: number;
}

let isPrepared = false;

function prepare(): void {
  if (isPrepared) return;
  Chart.register(...registerables);
  // By its bytes, since native code cannot open a path inside the packaged application.
  GlobalFonts.register(readFileSync(fontPath('DejaVuSansCondensed')), FONT_FAMILY + ' Figures');
  isPrepared = true;
}

function sizeOf(figure: Figure, { width = 720, height = heightFor(figure, width) }: ImageSettings): [number, number] {
  const bounded = (length: number): number => Math.round(Math.min(4000, Math.max(120, length)));
  return [bounded(width), bounded(height)];
}

function paint(
  canvas: Canvas | SvgCanvas,
  figure: Figure,
  settings: ImageSettings,
  [width, height]: [number, number],
): void {
  prepare();
  const context = canvas.getContext('2d');
  // A picture has no page behind it, so what is cleared gets the colour of the paper.
  context.clearRect = (...box) => {
    context.save();
    context.fillStyle = THEMES[settings.theme ?? 'light'].background;
    context.fillRect(...box);
    context.restore();
  };
  // Chart.js would resize the real canvas, which an SVG canvas does not survive.
  const standIn = { width, height, getContext: () => context };
  Object.defineProperty(context, 'canvas', { value: standIn });
  const { configuration } = drawFigure(figure, { ...settings, fontFamily: `"${FONT_FAMILY} Figures", sans-serif` });
  const options = { ...configuration.options, responsive: false, devicePixelRatio: canvas.width / width, events: [] };
  const chart = new Chart(standIn as unknown as ChartItem, { ...configuration, options, platform: BasicPlatform });
  // Destroying a chart clears its canvas.
  context.clearRect = () => {};
  chart.destroy();
}

/** Text is turned into outlines, so the picture needs no font. */
export function figureToSvg(figure: Figure, settings: ImageSettings = {}): string {
  const size = sizeOf(figure, settings);
  const canvas = createCanvas(...size, SvgExportFlag.ConvertTextToPaths);
  paint(canvas, figure, settings, size);
  return canvas
    .getContent()
    .toString()
    .replace(/^<\?xml.*\s*/, '')
    .replace('<svg ', `<svg viewBox="0 0 ${size.join(' ')}" `)
    .replace(/ d="[^"]*"/g, (path) => path.replace(/(\.\d\d)\d+(?![\de])/g, '$1'));
}

/** @param scale Picture pixels for each pixel of the figure; 3 gives about 300 dots an inch on a page. */
export function figureToPng(figure: Figure, settings: ImageSettings = {}, scale: number = 3): Uint8Array {
  const size = sizeOf(figure, settings);
  const canvas = createCanvas(size[0] * scale, size[1] * scale);
  paint(canvas, figure, settings, size);
  return canvas.toBuffer('image/png');
}
