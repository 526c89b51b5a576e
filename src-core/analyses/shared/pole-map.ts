/** Poles in a table and in the complex plane. */
import type { Plot, Series, Table } from '../../figures/view';
import type { Complex } from '../../linalg/types';
import { dampingRatio, naturalFrequency } from '../../methods/dynamics/roots/poles';

/** Crosses suit poles and circles zeros. */
export function rootSeries(
  name: string,
  roots: readonly Complex[],
  style: Series['style'] = 'crosses',
  muted: boolean = false,
): Series {
  return { name, x: roots.map(({ re }) => re), y: roots.map(({ im }) => im), style, muted };
}

/** With lines of constant damping, or the unit circle. Series without points are left out. */
export function poleMap(series: readonly Series[], dt?: number, title: string = 'Poles'): Plot {
  const unit = dt ? undefined : '1/s';
  return {
    type: 'plot',
    id: dt ? 'sampled-pole-map' : 'pole-map',
    title,
    caption: dt
      ? 'Poles inside the unit circle are stable.'
      : 'Poles left of the imaginary axis are stable; the rays mark constant damping.',
    x: { label: 'Real part', unit },
    panels: [{ y: { label: 'Imaginary part', unit }, series: series.filter(({ x }) => x.length > 0) }],
    guides: dt ? 'unit-circle' : 'damping',
    equalScales: Boolean(dt),
  };
}

/** One row a mode, by rising frequency; a pair is listed by its upper pole. */
export function poleTable(id: string, title: string, poles: readonly Complex[], dt?: number): Table {
  const modes = poles
    .filter(({ im }) => im >= 0)
    .sort((a, b) => naturalFrequency(a, dt) - naturalFrequency(b, dt) || 0);
  return {
    id,
    title,
    columns: [
      { label: 'Mode' },
      { label: 'Frequency', unit: 'rad/s' },
      { label: 'Damping', unit: '%' },
      { label: 'Pole', unit: dt ? undefined : '1/s' },
    ],
    rows: modes.map((pole, k) => [k + 1, naturalFrequency(pole, dt), 100 * dampingRatio(pole, dt), pole]),
  };
}
