import type { Plot, Series } from '../../figures/view';
import { vectorOf } from '../../linalg/vector';

/** Values below this share of the largest are rounding, and would only stretch the axis. */
const NOISE = 1e-16;

/**
 * Bars from state `first` + 1 on. With `kept`, the dropped states are grey and each order's error
 * bound is drawn.
 */
export function hankelChart(
  all: Float64Array,
  first: number = 0,
  kept?: { order: number; bound(order: number): number },
): Plot {
  const values = all.filter((value) => value > NOISE * all[0]);
  const bars = (name: string, from: number, to: number, muted: boolean): Series => ({
    name,
    style: 'bars',
    muted,
    x: vectorOf(Math.max(0, to - from), (k) => first + from + k + 1),
    y: values.slice(from, to),
  });
  const order = Math.min(kept?.order ?? Infinity, values.length);
  const series = [
    bars(kept ? 'Kept' : 'Hankel singular value', 0, order, false),
    bars('Dropped', order, values.length, true),
  ];
  if (kept) {
    const count = Math.max(0, values.length - 1);
    series.push({
      name: 'Error bound',
      x: vectorOf(count, (k) => first + k + 1),
      y: vectorOf(count, (k) => kept.bound(k + 1)),
    });
  }
  const aboutBound = kept ? '; the line bounds the error if the model is cut at that order' : '';
  return {
    type: 'plot',
    id: 'hankel',
    title: 'Hankel singular values',
    caption: `Each bar is a state's share in the response${aboutBound}.`,
    x: { label: kept ? 'Order' : 'State', integer: true },
    panels: [
      {
        y: { label: 'Hankel singular value', scale: 'log' },
        series: series.filter(({ x }) => x.length > 0),
        marks: kept && [{ label: `Order ${first + kept.order}`, x: first + kept.order + 0.5 }],
      },
    ],
  };
}
