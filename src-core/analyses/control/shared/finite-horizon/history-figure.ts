import type { Plot, Series } from '../../../../figures/view';
import { indices } from '../../../../linalg/vector';
import { timeAxis } from '../../../shared/time-options';

/** More curves than this cannot be told apart. */
const MAX_CURVES = 8;

export interface History {
  id: string;
  title: string;
  quantity: string;
  times: Float64Array;
  /** A list of values for each time. */
  values: ArrayLike<number>[];
  name(index: number): string;
  /** The limits of a long horizon, drawn dashed. */
  steady?: ArrayLike<number>;
  dt?: number;
}

export function historyFigure({ id, title, quantity, times, values, name, steady, dt }: History): Plot {
  const count = values[0].length;
  const series = indices(Math.min(count, MAX_CURVES)).flatMap((k): Series[] => [
    { name: name(k), x: times, y: values.map((list) => list[k]), style: dt ? 'steps' : 'line' },
    ...(steady
      ? [{ name: name(k), x: [times[0], times[times.length - 1]], y: [steady[k], steady[k]], style: 'dashed' as const }]
      : []),
  ]);
  const notes = [
    steady ? 'Dashed lines are the steady values.' : '',
    count > MAX_CURVES ? `The first ${MAX_CURVES} of ${count} are shown.` : '',
  ];
  return {
    type: 'plot',
    id,
    title,
    caption: notes.join(' ').trim() || undefined,
    x: timeAxis(dt),
    panels: [{ y: { label: quantity }, series }],
  };
}
