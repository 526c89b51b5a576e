/** What lies under the curves: the paper, each panel's frame, lines of constant damping and the unit circle. */
import type { Chart, Plugin } from 'chart.js';
import { fontOf, frameOf, strokePath, within, type Frame, type Scene } from './scene';

/** Damping ratios to choose from, the most telling first: lines that would crowd earlier ones are left out. */
const RATIOS = [0.1, 0.7, 0.3, 0.5, 0.01, 0.05, 0.02, 0.2, 0.9, 0.005, 0.002, 0.001, 0.99, 0.0005, 0.0002, 0.0001];

const percent = (ratio: number): string => `${Number((100 * ratio).toPrecision(3))} %`;

/** @param stretch The unit of the vertical axis over that of the horizontal one. */
function drawDamping(
  context: CanvasRenderingContext2D,
  { x, y, ...frame }: Frame,
  stretch: number,
  size: number,
): void {
  const origin: [number, number] = [x.getPixelForValue(0), y.getPixelForValue(0)];
  const ends: [number, number][] = [];
  for (const ratio of x.min < 0 ? RATIOS : []) {
    const slope = (stretch * Math.sqrt(1 - ratio ** 2)) / ratio;
    const reach = Math.min(-x.min, Math.max(y.max, -y.min) / slope);
    const endOf = (sign: number, length: number): [number, number] => [
      x.getPixelForValue(-length),
      y.getPixelForValue(sign * slope * length),
    ];
    const [left, top] = endOf(1, Math.min(reach, Math.max(0, y.max) / slope));
    const crowded = ends.some((end) => Math.abs(end[0] - left) < 4.2 * size && Math.abs(end[1] - top) < 2 * size);
    if (crowded || origin[0] - left < 1.5 * size || origin[1] - top < 1.5 * size) continue;
    ends.push([left, top]);
    strokePath(context, [endOf(1, reach), origin, endOf(-1, reach)]);
    const onTop = top < frame.top + 1;
    context.textAlign = onTop && left > frame.left + 3.5 * size ? 'right' : 'left';
    context.textBaseline = onTop || top < frame.top + 1.5 * size ? 'top' : 'bottom';
    const indent = onTop ? 8 : 4;
    context.fillText(percent(ratio), left + (context.textAlign === 'right' ? -3 : indent), top + (onTop ? 4 : -2));
  }
  context.setLineDash([]);
  strokePath(context, [
    [origin[0], frame.top],
    [origin[0], frame.bottom],
  ]);
}

function drawUnitCircle(context: CanvasRenderingContext2D, { x, y }: Frame): void {
  // z = exp(sT) along a ray of constant damping, up to the Nyquist frequency and back.
  const spiral = (ratio: number, angle: number): [number, number] => {
    const radius = Math.exp((-ratio * Math.abs(angle)) / Math.sqrt(1 - ratio ** 2));
    return [x.getPixelForValue(radius * Math.cos(angle)), y.getPixelForValue(radius * Math.sin(angle))];
  };
  const draw = (ratio: number): void =>
    strokePath(
      context,
      Array.from({ length: 361 }, (_, k) => spiral(ratio, (Math.PI * (k - 180)) / 180)),
    );
  context.textAlign = 'center';
  context.textBaseline = 'top';
  for (const ratio of [0.1, 0.3, 0.5, 0.7]) {
    draw(ratio);
    const [left, top] = spiral(ratio, 1.35);
    context.fillText(percent(ratio), left, top + 3);
  }
  context.setLineDash([]);
  context.lineWidth = 1.2;
  draw(0);
}

/** @param stretch As for the damping lines; not 1 where only one axis is shown in Hz. */
export function guidesPlugin(scene: Scene, stretch: number): Plugin {
  const { plot, theme } = scene;
  return {
    id: 'guides',
    beforeDatasetsDraw(chart: Chart) {
      const frames = plot.panels.map((_, k) => frameOf(chart, k));
      const { ctx } = chart;
      ctx.save();
      // The vertical grid lines run through the gaps between the panels.
      frames
        .slice(1)
        .forEach(({ left, width, top }, k) =>
          ctx.clearRect(left - 1, frames[k].bottom + 0.5, width + 2, top - frames[k].bottom - 1),
        );
      ctx.strokeStyle = theme.frame;
      ctx.lineWidth = 1;
      if (!plot.bare) for (const { left, top, width, height } of frames) ctx.strokeRect(left, top, width, height);
      ctx.restore();
      if (!plot.guides || plot.x.scale === 'log' || plot.panels[0].y.scale === 'log') return;
      within(chart, frames[0], (context) => {
        context.strokeStyle = theme.frame;
        context.fillStyle = theme.faintText;
        context.font = fontOf(scene, 0.85);
        context.lineWidth = 0.8;
        context.setLineDash([2, 3]);
        if (plot.guides === 'damping') drawDamping(context, frames[0], stretch, scene.fontSize);
        else drawUnitCircle(context, frames[0]);
      });
    },
  };
}
