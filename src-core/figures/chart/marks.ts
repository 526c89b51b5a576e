/** Labelled points and lines. Each label takes the nearest place that is free of other labels and of the curves. */
import type { Chart, Plugin } from 'chart.js';
import type { Mark } from '../view';
import { colourOf, fontOf, frameOf, strokePath, within, type Frame, type Scene } from './scene';
import { isJoined } from './thinning';
import { isDrawable } from './ticks';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

type Point = [x: number, y: number];

const overlaps = (a: Box, b: Box): boolean =>
  a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
const contains = ({ left, top, width, height }: Box, [x, y]: Point): boolean =>
  x >= left - 0.5 && x <= left + width + 0.5 && y >= top - 0.5 && y <= top + height + 0.5;

const DIRECTIONS = [
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];
const DISTANCES = [5, 18, 34, 52];

/** Undefined if every place would cover another label or leave the frame. `ink` are points of the curves. */
export function placeLabel(
  anchors: Point[],
  size: Pick<Box, 'width' | 'height'>,
  frame: Box,
  taken: Box[],
  ink: Point[],
): Box | undefined {
  let best: { box: Box; cost: number } | undefined;
  for (const [rank, [x, y]] of anchors.entries()) {
    const near = ink.filter(
      (point) => Math.abs(point[0] - x) < size.width + 60 && Math.abs(point[1] - y) < size.height + 60,
    );
    for (const distance of anchors.length > 1 ? DISTANCES.slice(0, 1) : DISTANCES) {
      for (const [across, down] of DIRECTIONS.slice(0, anchors.length > 1 ? 4 : 8)) {
        const left = x + across * distance + ((across - 1) * size.width) / 2;
        const top = y + down * distance + ((down - 1) * size.height) / 2;
        const box = { left, top, ...size };
        const inside = contains(frame, [left, top]) && contains(frame, [left + size.width, top + size.height]);
        if (!inside || taken.some((other) => overlaps(box, other))) continue;
        const covered = near.filter((point) => contains(box, point)).length;
        const cost = distance + rank + (covered > 0 ? 60 + covered : 0);
        if (!best || cost < best.cost) best = { box, cost };
      }
    }
  }
  return best?.box;
}

/** Points every few pixels along a stroke. */
function along([x0, y0]: Point, [x1, y1]: Point, spacing: number = 4): Point[] {
  const steps = Math.min(200, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / spacing) || 1);
  return Array.from({ length: steps }, (_, k): Point => [
    x0 + ((x1 - x0) * (k + 1)) / steps,
    y0 + ((y1 - y0) * (k + 1)) / steps,
  ]);
}

function inkOf(chart: Chart, scene: Scene, panel: number, frame: Frame): Point[] {
  const cells = new Map<number, Point>();
  scene.drawn.forEach(({ series, panel: own }, index) => {
    if (own !== panel || !chart.isDatasetVisible(index)) return;
    const points = chart.getDatasetMeta(index).data.map(({ x, y }): Point => [x, y]);
    points.forEach((point, k) => {
      const previous = isJoined(series) && k > 0 ? points[k - 1] : point;
      const from: Point = series.style === 'bars' ? [point[0], frame.y.getBasePixel()] : previous;
      for (const dot of along(from, point))
        if (contains(frame, dot)) cells.set((dot[0] >> 2) * 4096 + (dot[1] >> 2), dot);
    });
  });
  return [...cells.values()];
}

/** Draws a mark without its label, and returns the places that the label may hang on. */
function drawMark(context: CanvasRenderingContext2D, mark: Mark, frame: Frame, ink: Point[], paper: string): Point[] {
  const x = mark.x === undefined ? undefined : frame.x.getPixelForValue(mark.x);
  const y = mark.y === undefined ? undefined : frame.y.getPixelForValue(mark.y);
  const stroke = (from: Point, to: Point, dash: number[], width: number): void => {
    context.setLineDash(dash);
    context.lineWidth = width;
    strokePath(context, [from, to]);
    context.setLineDash([]);
    ink.push(...along(from, to));
  };
  if (x === undefined || y === undefined) {
    const [from, to]: Point[] =
      x === undefined
        ? [
            [frame.right, y!],
            [frame.left, y!],
          ]
        : [
            [x, frame.top],
            [x, frame.bottom],
          ];
    stroke(from, to, [4, 3], 0.9);
    return [from, ...along(from, to, 24)].filter((point) => contains(frame, point));
  }
  if (Number.isFinite(mark.fromY)) stroke([x, frame.y.getPixelForValue(mark.fromY!)], [x, y], [], 1.6);
  if (!contains(frame, [x, y])) return [];
  context.beginPath();
  context.arc(x, y, 3.4, 0, 2 * Math.PI);
  context.fill();
  context.strokeStyle = paper;
  context.lineWidth = 1;
  context.stroke();
  return [[x, y]];
}

function drawPanel(chart: Chart, scene: Scene, panel: number): void {
  const { theme, plot } = scene;
  const isHidden = (name?: string): boolean =>
    scene.drawn.some(({ series }, k) => series.name === name && !chart.isDatasetVisible(k));
  const marks = (plot.panels[panel].marks ?? []).filter(
    ({ x, y, series }) =>
      (x ?? y) !== undefined &&
      (x === undefined || isDrawable(x, plot.x)) &&
      (y === undefined || isDrawable(y, plot.panels[panel].y)) &&
      !isHidden(series),
  );
  if (marks.length === 0) return;
  const frame = frameOf(chart, panel);
  const ink = inkOf(chart, scene, panel, frame);
  const colour = ({ series }: Mark): string => (series ? colourOf(scene, { name: series }) : theme.text);
  within(chart, frame, (context) => {
    const anchors = marks.map((mark) => {
      context.strokeStyle = context.fillStyle = colour(mark);
      return drawMark(context, mark, frame, ink, theme.background);
    });
    const taken = anchors
      .filter(({ length }) => length === 1)
      .map(([[x, y]]) => ({ left: x - 4, top: y - 4, width: 8, height: 8 }));
    context.font = fontOf(scene, 0.92);
    context.textAlign = 'left';
    context.textBaseline = 'middle';
    marks.slice(0, 60).forEach((mark, k) => {
      const size = { width: context.measureText(mark.label).width + 6, height: scene.fontSize + 3 };
      const box = mark.label ? placeLabel(anchors[k], size, frame, taken, ink) : undefined;
      if (!box) return;
      taken.push(box);
      const [[x, y]] = anchors[k];
      const nearest: Point = [
        Math.min(Math.max(x, box.left), box.left + box.width),
        Math.min(Math.max(y, box.top), box.top + box.height),
      ];
      context.strokeStyle = colour(mark);
      context.lineWidth = 0.6;
      if (anchors[k].length === 1 && Math.hypot(nearest[0] - x, nearest[1] - y) > 10)
        strokePath(context, [[x, y], nearest]);
      context.fillStyle = `${theme.background}d0`;
      context.fillRect(box.left, box.top, box.width, box.height);
      context.fillStyle = colour(mark);
      context.fillText(mark.label, box.left + 3, box.top + box.height / 2);
    });
  });
}

export function marksPlugin(scene: Scene): Plugin {
  return {
    id: 'marks',
    afterDatasetsDraw: (chart: Chart) => scene.plot.panels.forEach((_, panel) => drawPanel(chart, scene, panel)),
  };
}
