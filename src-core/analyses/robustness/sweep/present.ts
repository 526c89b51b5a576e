import { counted, formatNumber } from '../../../base/format';
import type { Table, View } from '../../../figures/view';
import { maximum, minimum, sum } from '../../../linalg/vector';
import { isPath } from '../../../methods/sweep/sample-points';
import { againstParameter, campbell, finite, histogram } from './figures';
import type { SweepOptions } from './options';
import type { Quantity, SweepFields } from './results';

const MAX_ROWS = 1000;

function statistics(quantities: readonly Quantity[]): Table {
  const rows = quantities.map(({ label, unit, values: all }) => {
    const values = finite(all);
    const mean = sum(values) / values.length;
    const deviation = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / Math.max(1, values.length - 1));
    return [
      label,
      unit ?? '',
      ...(values.length > 0 ? [minimum(values), mean, maximum(values), deviation] : [null, null, null, null]),
    ];
  });
  return {
    id: 'statistics',
    title: 'Over the points with a finite value',
    columns: ['Figure', 'Unit', 'Least', 'Mean', 'Greatest', 'Standard deviation'].map((label) => ({ label })),
    rows,
  };
}

function pointTable({ parameters, points, status, quantities, failures, doubts }: SweepFields): Table {
  const notes = new Map([...doubts, ...failures].map(({ point, message }) => [point, message]));
  function note(point: number): string {
    if (status[point] === 'missing') return 'Not run';
    const message = notes.get(point) ?? '';
    return status[point] === 'failed' ? `Failed: ${message}` : message;
  }
  const hasNotes = notes.size > 0 || status.includes('missing');
  return {
    id: 'points',
    title: 'Points',
    columns: [
      { label: 'Point' },
      ...parameters.map((label) => ({ label })),
      ...quantities.map(({ label, unit }) => ({ label, unit })),
      ...(hasNotes ? [{ label: 'Note' }] : []),
    ],
    rows: points
      .slice(0, MAX_ROWS)
      .map((point, k) => [
        k + 1,
        ...point,
        ...quantities.map(({ values }) => values[k]),
        ...(hasNotes ? [note(k)] : []),
      ]),
    note:
      points.length > MAX_ROWS
        ? `The first ${MAX_ROWS} of ${points.length} points. The exported data holds them all.`
        : undefined,
  };
}

function summaryOf({ parameters, points, status }: SweepFields, first?: Quantity): string {
  const done = status.filter((state) => state === 'done').length;
  const share = done < points.length ? `${done} of ` : '';
  const extent = `${share}${counted(points.length, 'point')} over ${parameters.join(', ')}.`;
  if (!first) return extent;
  const values = finite(first.values);
  const range = `from ${formatNumber(minimum(values))} to ${formatNumber(maximum(values))}`;
  return `${extent} ${first.label} runs ${range}${first.unit ? ` ${first.unit}` : ''}.`;
}

export function presentSweep(fields: SweepFields, options: SweepOptions): View {
  const { points, quantities, modes } = fields;
  const varying = quantities.filter(({ values }) => maximum(finite(values)) > minimum(finite(values)));
  const drawn = varying.length > 0 ? varying : quantities.filter(({ values }) => finite(values).length > 0).slice(0, 1);
  return {
    summary: summaryOf(fields, drawn[0]),
    values: [
      { label: 'Points', value: points.length },
      { label: 'Failed', value: fields.failures.length },
      { label: 'With a warning', value: fields.doubts.length },
    ],
    figures: [
      ...(modes && isPath(options) ? [campbell(fields, options.orders)] : []),
      ...drawn.flatMap((quantity) => [
        ...(options.sample.length > 0 ? [histogram(quantity)] : []),
        ...(options.grid.length > 0 || options.figure ? [againstParameter(fields, quantity, options)] : []),
      ]),
    ],
    tables: [statistics(quantities), pointTable(fields)],
  };
}
