/** Curves over a horizon. */
import type { Plot, Series } from '../../../../figures/view';
import { indices } from '../../../../linalg/vector';
import { timeAxis } from '../../../shared/time-options';
import { evenTimes } from './options';

/** More curves than this cannot be told apart. */
const MAX_CURVES = 8;
/** This many given times make a smooth curve by themselves. */
const ENOUGH_TIMES = 100;
/** Above this order each time is dear, so fewer are added. */
const LARGE_ORDER = 100;

/** Enough times for a smooth figure: the given ones and even ones. */
export function figureTimes(times: Float64Array, end: number, order: number, dt?: number): Float64Array {
  const count = order > LARGE_ORDER ? 30 : 200;
  const added = times.length >= ENOUGH_TIMES ? [] : evenTimes(end, count, dt);
  return Float64Array.from(new Set([...times, ...added])).sort();
}

interface HorizonCurves {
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

export function horizonFigure({ id, title, quantity, times, values, name, steady, dt }: HorizonCurves): Plot {
  const count = values[0].length;
  const ends = [times[0], times[times.length - 1]];
  const series: Series[] = [];
  for (const k of indices(Math.min(count, MAX_CURVES))) {
    series.push({ name: name(k), x: times, y: values.map((list) => list[k]), style: dt ? 'steps' : 'line' });
    if (steady) series.push({ name: name(k), x: ends, y: [steady[k], steady[k]], style: 'dashed' });
  }
  const notes: string[] = [];
  if (steady) notes.push('Dashed lines are the steady values.');
  if (count > MAX_CURVES) notes.push(`The first ${MAX_CURVES} of ${count} are shown.`);
  return {
    type: 'plot',
    id,
    title,
    caption: notes.join(' ') || undefined,
    x: timeAxis(dt),
    panels: [{ y: { label: quantity }, series }],
  };
}
