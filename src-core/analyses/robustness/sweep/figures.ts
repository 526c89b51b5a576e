/** A sweep's curves, histograms and Campbell diagram. */
import { formatNumber } from '../../../base/format';
import type { Axis, Mark, Plot, Series } from '../../../figures/view';
import { indices, maximum, minimum, sum } from '../../../linalg/vector';
import type { SweepOptions } from './options';
import type { Quantity, SweepFields } from './results';

/** More curves, or marks of failure, than this cannot be told apart. */
const MAX_CURVES = 12;

export const finite = (values: readonly (number | null)[]): number[] =>
  values.filter((value): value is number => Number.isFinite(value));

/** Logarithmic where the values are positive and span decades. */
function axisOf(label: string, values: number[], unit?: string): Axis {
  return { label, unit, scale: minimum(values) > 0 && maximum(values) >= 100 * minimum(values) ? 'log' : 'linear' };
}

function failureMarks({ points, failures }: SweepFields): Mark[] {
  return [...new Set(failures.map(({ point }) => points[point][0]))]
    .slice(0, MAX_CURVES)
    .map((x, k) => ({ label: k === 0 ? 'Failed' : '', x }));
}

/** Against the first parameter: a curve for each setting of the others on a grid, and a cloud in a sample. */
export function againstParameter(
  fields: SweepFields,
  { label, unit, values }: Quantity,
  { grid, sample }: SweepOptions,
): Plot {
  const { parameters, points } = fields;
  const length = sample.length > 0 ? points.length : grid[0].values.length;
  const series = indices(Math.min(points.length / length, MAX_CURVES)).map((curve): Series => {
    const rows = indices(length)
      .map((k) => curve * length + k)
      .sort((a, b) => points[a][0] - points[b][0]);
    const setting = parameters.slice(1).map((name, j) => `${name} = ${formatNumber(points[rows[0]][j + 1])}`);
    const name = sample.length > 0 || setting.length === 0 ? label : setting.join(', ');
    return {
      name,
      x: rows.map((k) => points[k][0]),
      y: rows.map((k) => values[k] ?? NaN),
      style: sample.length > 0 || length === 1 ? 'points' : 'line',
    };
  });
  return {
    type: 'plot',
    id: `sweep of ${label} against ${parameters[0]}`,
    title: `${label} against ${parameters[0]}`,
    caption:
      points.length / length > MAX_CURVES ? `The first ${MAX_CURVES} of ${points.length / length} curves.` : undefined,
    x: axisOf(
      parameters[0],
      points.map(([x]) => x),
    ),
    panels: [{ y: axisOf(label, finite(values), unit), series, marks: failureMarks(fields) }],
  };
}

/** The square root of the sample's size is the usual first choice for the number of bins. */
export function histogram({ label, unit, values: all }: Quantity): Plot {
  const values = finite(all);
  const least = minimum(values);
  const bins = Math.ceil(Math.sqrt(values.length));
  const width = (maximum(values) - least) / bins || 1;
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) counts[Math.min(bins - 1, Math.floor((value - least) / width))]++;
  const series: Series = {
    name: 'Points',
    style: 'bars',
    x: counts.map((_, k) => least + (k + 0.5) * width),
    y: counts,
  };
  return {
    type: 'plot',
    id: `histogram of ${label}`,
    title: `Spread of ${label}`,
    x: { label, unit },
    panels: [
      {
        y: { label: 'Points', integer: true },
        series: [series],
        marks: [{ label: 'Mean', x: sum(values) / values.length }],
      },
    ],
  };
}

export function campbell(fields: SweepFields, orders: Float64Array = new Float64Array()): Plot {
  const { parameters, points, modes } = fields;
  const x = points.map(([value]) => value);
  const curves = (table: (number | null)[][], factor: number): Series[] =>
    indices(Math.min(table[0].length, MAX_CURVES)).map((j) => ({
      name: `Mode ${j + 1}`,
      x,
      y: table.map((row) => factor * (row[j] ?? NaN)),
    }));
  const frequencies = curves(modes!.frequencies, 1);
  const ends = [minimum(x), maximum(x)];
  const lines = Array.from(orders, (order): Series => ({
    name: `${formatNumber(order)} × ${parameters[0]}`,
    x: ends,
    y: ends.map((speed) => order * speed),
    style: 'dashed',
    muted: true,
  }));
  const isDamped = finite(modes!.dampingRatios.flat()).some((ratio) => Math.abs(ratio) > 1e-9);
  const top = 1.1 * maximum(frequencies.map(({ y }) => maximum(finite(Array.from(y)))));
  return {
    type: 'plot',
    id: 'campbell',
    title: `Modes against ${parameters[0]} (Campbell diagram)`,
    caption: 'Each curve follows one mode by its shape, so curves may cross.',
    x: { label: parameters[0] },
    panels: [
      {
        y: { label: 'Frequency', unit: 'rad/s', max: lines.length > 0 ? top : undefined },
        series: [...frequencies, ...lines],
        marks: failureMarks(fields),
      },
      ...(isDamped ? [{ y: { label: 'Damping', unit: '%' }, series: curves(modes!.dampingRatios, 100) }] : []),
    ],
  };
}
