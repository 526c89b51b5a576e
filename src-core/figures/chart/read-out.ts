/** The values under the pointer: one cursor through all panels, read from the full series and not the thinned ones. */
import type { Chart, Plugin } from 'chart.js';
import { formatNumber } from '../../base/format';
import { withUnit } from '../units';
import type { Axis, Series } from '../view';
import { colourOf, fontOf, frameOf, strokePath, type Scene } from './scene';
import { isJoined } from './thinning';
import { isDrawable, shortened } from './ticks';

const MAX_LINES = 10;
/** In pixels: how near the pointer must be to a point of a map. */
const REACH = 30;

/** A place in the units shown. Without `y`, it comes from another chart. */
export interface Cursor {
  x: number;
  y?: number;
  panel?: number;
}

/** A point of a series: indices into the scene's `drawn` and into the series. */
export interface Hit {
  dataset: number;
  index: number;
}

const textOn = (axis: Axis, value: number): string =>
  axis.categories?.[Math.round(value)] ?? withUnit(formatNumber(axis.integer ? Math.round(value) : value), axis.unit);

/** Whether every series gives one height for each place along the axis, as in a Bode plot and unlike in a pole map. */
function isGraph({ plot, drawn }: Scene): boolean {
  const rises = ({ x }: Series): boolean => x.every((value, k) => !(value < x[k - 1]));
  return (
    !plot.guides &&
    !plot.equalScales &&
    drawn.every(({ series }) => rises(series)) &&
    drawn.some(({ series }) => isJoined(series) || series.style === 'bars')
  );
}

export function nearestPoint(chart: Chart, scene: Scene, { x, y, panel = 0 }: Cursor): Hit | undefined {
  if (y === undefined) return undefined;
  const frame = frameOf(chart, panel);
  const left = frame.x.getPixelForValue(x);
  const top = frame.y.getPixelForValue(y);
  const [from, to] = [-REACH, REACH].map((offset) => frame.x.getValueForPixel(left + offset)!);
  let [best, least]: [Hit | undefined, number] = [undefined, REACH];
  scene.drawn.forEach(({ series, panel: own }, dataset) => {
    if (own !== panel || !chart.isDatasetVisible(dataset)) return;
    // A marker wins over a line or a cloud that passes through it.
    const handicap = series.muted || series.style === 'dots' || isJoined(series) ? 3 : 0;
    series.x.forEach((value, index) => {
      if (!(value >= from && value <= to)) return;
      const distance =
        handicap + Math.hypot(frame.x.getPixelForValue(value) - left, frame.y.getPixelForValue(series.y[index]) - top);
      if (distance < least) [best, least] = [{ dataset, index }, distance];
    });
  });
  return best;
}

function pointsAt(chart: Chart, scene: Scene, x: number): Hit[] {
  const pixel = (value: number): number => chart.scales.x.getPixelForValue(value);
  return scene.drawn.flatMap(({ series }, dataset) => {
    let index = -1;
    series.x.forEach((value, k) => {
      if (isDrawable(value, scene.plot.x) && (index < 0 || Math.abs(value - x) < Math.abs(series.x[index] - x)))
        index = k;
    });
    if (index < 0 || !chart.isDatasetVisible(dataset) || !Number.isFinite(series.y[index])) return [];
    const spans = isJoined(series) && x >= series.x[0] && x <= series.x[series.x.length - 1];
    const reach = series.style === 'bars' && scene.plot.x.integer ? Math.abs(pixel(x + 0.5) - pixel(x)) : REACH;
    return spans || Math.abs(pixel(series.x[index]) - pixel(x)) <= reach ? [{ dataset, index }] : [];
  });
}

type Line = { text: string; colour?: string };

function linesOf(scene: Scene, hits: Hit[], graph: boolean): Line[] {
  const { plot, drawn } = scene;
  const { series: first, panel } = drawn[hits[0].dataset];
  const { index } = hits[0];
  const place = textOn(plot.x, first.x[index]);
  const parameter = first.parameter
    ? [{ text: `${first.parameter.label}: ${textOn(first.parameter, first.parameter.values[index])}` }]
    : [];
  if (!graph) {
    const { y } = plot.panels[panel];
    const name = first.name ? [{ text: shortened(first.name, 40), colour: colourOf(scene, first) }] : [];
    return [
      ...name,
      { text: `${plot.x.label}: ${place}` },
      { text: `${y.label}: ${textOn(y, first.y[index])}` },
      ...parameter,
    ];
  }
  const byName = new Map<string, { series: Series; values: string[]; at: string }>();
  for (const hit of hits) {
    const { series, panel: own } = drawn[hit.dataset];
    const entry = byName.get(series.name) ?? { series, values: [], at: textOn(plot.x, series.x[hit.index]) };
    entry.values.push(textOn(plot.panels[own].y, series.y[hit.index]));
    byName.set(series.name, entry);
  }
  // Curves on other grids are read at their own nearest point, and say so.
  const values = [...byName.values()].slice(0, MAX_LINES).map(({ series, values: texts, at }) => ({
    text: `${series.name ? `${shortened(series.name, 28)}: ` : ''}${texts.slice(0, 4).join(', ')}${at === place ? '' : ` at ${at}`}`,
    colour: colourOf(scene, series),
  }));
  return [{ text: `${plot.x.label}: ${place}` }, ...values, ...parameter];
}

function drawBox(chart: Chart, scene: Scene, lines: Line[], x: number, y: number): void {
  const { ctx, chartArea } = chart;
  const step = 1.4 * scene.fontSize;
  ctx.font = fontOf(scene);
  const width = 16 + Math.max(...lines.map(({ text, colour }) => ctx.measureText(text).width + (colour ? 13 : 0)));
  const height = lines.length * step + 10;
  const left = Math.max(0, x + 14 + width > chartArea.right ? x - 14 - width : x + 14);
  const top = Math.max(0, Math.min(y + 10, chartArea.bottom - height));
  ctx.fillStyle = `${scene.theme.background}f0`;
  ctx.strokeStyle = scene.theme.frame;
  ctx.beginPath();
  ctx.roundRect(left, top, width, height, 4);
  ctx.fill();
  ctx.stroke();
  ctx.textAlign = 'left';
  ctx.textBaseline = 'middle';
  lines.forEach(({ text, colour }, k) => {
    const middle = top + 5 + (k + 0.5) * step;
    ctx.fillStyle = colour ?? 'transparent';
    ctx.fillRect(left + 8, middle - 4, 8, 8);
    ctx.fillStyle = scene.theme.text;
    ctx.fillText(text, left + (colour ? 21 : 8), middle);
  });
}

/** Undefined outside the panels. */
export function cursorAt(chart: Chart, scene: Scene, left: number, top: number): Required<Cursor> | undefined {
  const frames = scene.plot.panels.map((_, k) => frameOf(chart, k));
  const panel = frames.findIndex(
    (frame) => left >= frame.left && left <= frame.right && top >= frame.top && top <= frame.bottom,
  );
  return panel < 0
    ? undefined
    : { x: frames[panel].x.getValueForPixel(left)!, y: frames[panel].y.getValueForPixel(top)!, panel };
}

export interface ReadOut {
  cursor?: Cursor;
  /** Called as the pointer moves, and with nothing when it leaves. */
  onMove?: (cursor: Cursor | undefined) => void;
  /** Replaces the points' values, for a heat map. */
  describe?: (x: number, y: number) => string | undefined;
}

function drawReadOut(chart: Chart, scene: Scene, cursor: Cursor, graph: boolean, describe: ReadOut['describe']): void {
  const { ctx, chartArea } = chart;
  const { plot } = scene;
  const left = chart.scales.x.getPixelForValue(cursor.x);
  if (!(left >= chartArea.left && left <= chartArea.right)) return;
  const top = cursor.y === undefined ? chartArea.top : frameOf(chart, cursor.panel ?? 0).y.getPixelForValue(cursor.y);
  if (describe) {
    const { y } = plot.panels[0];
    const value = cursor.y === undefined ? undefined : describe(cursor.x, cursor.y);
    const texts = value
      ? [`${plot.x.label}: ${textOn(plot.x, cursor.x)}`, `${y.label}: ${textOn(y, cursor.y!)}`, value]
      : [];
    if (value)
      drawBox(
        chart,
        scene,
        texts.map((text) => ({ text })),
        left,
        top,
      );
    return;
  }
  const hits = graph ? pointsAt(chart, scene, cursor.x) : [nearestPoint(chart, scene, cursor) ?? []].flat();
  if (hits.length === 0) return;
  ctx.strokeStyle = scene.theme.frame;
  if (graph)
    strokePath(ctx, [
      [left, chartArea.top],
      [left, chartArea.bottom],
    ]);
  for (const { dataset, index } of hits) {
    const { series, panel } = scene.drawn[dataset];
    const frame = frameOf(chart, panel);
    const height = frame.y.getPixelForValue(series.y[index]);
    if (height < frame.top || height > frame.bottom) continue;
    ctx.strokeStyle = colourOf(scene, series);
    ctx.beginPath();
    ctx.arc(frame.x.getPixelForValue(series.x[index]), height, graph ? 3.5 : 8, 0, 2 * Math.PI);
    ctx.stroke();
  }
  drawBox(chart, scene, linesOf(scene, hits, graph), left, top);
}

export function readOutPlugin(scene: Scene, state: ReadOut): Plugin {
  let graph: boolean | undefined;
  return {
    id: 'read-out',
    afterEvent(chart: Chart, details) {
      const { type, x, y } = details.event;
      if (details.replay) return;
      state.cursor = type === 'mouseout' || x === null || y === null ? undefined : cursorAt(chart, scene, x, y);
      state.onMove?.(state.cursor);
      details.changed = true;
    },
    afterDraw(chart: Chart) {
      if (!state.cursor || scene.plot.bare) return;
      chart.ctx.save();
      chart.ctx.lineWidth = 1;
      drawReadOut(chart, scene, state.cursor, (graph ??= isGraph(scene)), state.describe);
      chart.ctx.restore();
    },
  };
}
