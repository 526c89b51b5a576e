/** A mode shape at one moment of its cycle, as a plot. Its axes stay put as the phase runs. */
import type { Geometry } from '../../../models/geometry';
import type { FigureSettings } from '../../settings';
import type { Numbers, Plot, Series, Shapes } from '../../view';

/** The largest motion, as a share of the structure's size. */
const AMPLITUDE = 0.14;
/** With more coordinates than this, bars would be too thin, and a line is drawn. */
const MAX_BARS = 60;

export const USUAL_VIEWPOINT = { azimuth: -0.6, elevation: 0.45 };

interface Motion {
  name: string;
  re: number[];
  im: number[];
}

/**
 * A shape's size and phase are arbitrary. The first is turned so that its largest entry is 1; the others get a largest
 * modulus of 1, and the phase at which they agree best with it.
 */
function normalized(shapes: { name: string; re: Numbers; im?: Numbers }[], counts: (k: number) => boolean): Motion[] {
  const motions: Motion[] = [];
  for (const { name, re, im } of shapes) {
    const [first] = motions;
    let largest = 0;
    let turnRe = 1;
    let turnIm = 0;
    let sumRe = 0;
    let sumIm = 0;
    re.forEach((a, k) => {
      const b = im?.[k] ?? 0;
      if (!counts(k) || !Number.isFinite(a + b)) return;
      if (Math.hypot(a, b) > largest) [largest, turnRe, turnIm] = [Math.hypot(a, b), a, -b];
      if (!Number.isFinite(first?.re[k])) return;
      sumRe += a * first.re[k] + b * first.im[k];
      sumIm += a * first.im[k] - b * first.re[k];
    });
    if (sumRe !== 0 || sumIm !== 0) [turnRe, turnIm] = [sumRe, sumIm];
    const [c, s] = [turnRe, turnIm].map((part) => part / Math.hypot(turnRe, turnIm) / (largest || 1));
    motions.push({
      name,
      re: Array.from(re, (a, k) => a * c - (im?.[k] ?? 0) * s),
      im: Array.from(re, (a, k) => a * s + (im?.[k] ?? 0) * c),
    });
  }
  return motions;
}

const atPhase = ({ re, im }: Motion, phase: number): number[] =>
  re.map((a, k) => a * Math.cos(phase) - im[k] * Math.sin(phase));

function asBars(figure: Shapes, motions: Motion[], phase: number): Plot {
  const count = motions[0]?.re.length ?? 0;
  const categories = figure.coordinateNames;
  const x = Array.from({ length: count }, (_, k) => (categories ? k : k + 1));
  const series = motions.map((motion): Series => ({
    name: motion.name,
    x,
    y: atPhase(motion, phase),
    style: count > MAX_BARS ? 'line' : 'bars',
  }));
  const y = { label: 'Relative motion', min: -1.08, max: 1.08 };
  return {
    type: 'plot',
    id: figure.id,
    title: figure.title,
    x: { label: 'Coordinate', integer: true, categories },
    panels: [{ y, series }],
  };
}

const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The directions in space that point right and up on the page. */
function pageAxes(used: boolean[], viewpoint: FigureSettings['viewpoint']): number[][] {
  const unit = (axis: number): number[] => [0, 1, 2].map((k) => Number(k === axis));
  if (!viewpoint && used.includes(false)) return [0, 1, 2].filter((axis) => axis !== used.lastIndexOf(false)).map(unit);
  const { azimuth, elevation } = viewpoint ?? USUAL_VIEWPOINT;
  const c = Math.cos(azimuth);
  const s = Math.sin(azimuth);
  return [
    [c, s, 0],
    [-s * Math.sin(elevation), c * Math.sin(elevation), Math.cos(elevation)],
  ];
}

function onGeometry(
  figure: Shapes,
  { nodes, lines, coordinates }: Geometry,
  motions: Motion[],
  settings: FigureSettings,
): Plot {
  const bounds = (values: number[]): number[] => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const extents = [0, 1, 2]
    .map((axis) => bounds(nodes.map(({ position }) => position[axis])))
    .map(([min, max]) => max - min);
  const reach = AMPLITUDE * (Math.hypot(...extents) || 1);
  const used = extents.map(
    (extent, axis) =>
      extent > 1e-6 * reach ||
      coordinates.some(
        ({ direction }, k) => direction === axis && motions.some(({ re, im }) => Math.hypot(re[k], im[k]) > 1e-6),
      ),
  );
  const axes = pageAxes(used, settings.viewpoint);
  const rest = axes.map((axis) => nodes.map(({ position }) => dot(axis, position)));
  const seriesOf = (name: string, [x, y]: number[][], muted: boolean): Series[] => {
    const path = (values: number[]): number[] => lines.flatMap((line) => [...line.map((node) => values[node]), NaN]);
    return [
      ...(lines.length > 0 ? [{ name, muted, x: path(x), y: path(y) }] : []),
      ...(lines.length === 0 || nodes.length <= 100
        ? [{ name, muted, x, y, style: muted ? 'dots' : 'points' } as const]
        : []),
    ];
  };
  const moved = motions.flatMap((motion) => {
    const places = rest.map((values) => [...values]);
    atPhase(motion, settings.phase ?? 0).forEach((value, k) => {
      const { node, direction } = coordinates[k];
      if (direction < 3 && Number.isFinite(value))
        axes.forEach((axis, side) => (places[side][node] += reach * value * axis[direction]));
    });
    return seriesOf(motion.name, places, false);
  });
  const [x, y] = rest.map(bounds).map(([min, max]) => ({ label: '', min: min - 1.1 * reach, max: max + 1.1 * reach }));
  const series = [...seriesOf(motions.length > 1 ? 'At rest' : '', rest, true), ...moved];
  return {
    type: 'plot',
    id: figure.id,
    title: figure.title,
    x,
    panels: [{ y, series }],
    equalScales: true,
    bare: true,
  };
}

/** A mode of rotations alone is shown as bars. */
export function shapesAsPlot(figure: Shapes, settings: FigureSettings): Plot {
  const { geometry } = figure;
  const shapes = (figure.modes[settings.mode ?? 0] ?? figure.modes[0])?.shapes ?? [];
  const whole = normalized(shapes, () => true);
  const fits =
    geometry && geometry.nodes.length > 0 && shapes.every(({ re }) => re.length === geometry.coordinates.length);
  const shifts = (k: number): boolean => geometry!.coordinates[k].direction < 3;
  if (fits && whole.some(({ re, im }) => re.some((value, k) => shifts(k) && Math.hypot(value, im[k]) > 1e-9)))
    return onGeometry(figure, geometry, normalized(shapes, shifts), settings);
  return asBars(figure, whole, settings.phase ?? 0);
}
