import { describe, expect, test } from 'vitest';
import { thin } from '../../../../src-core/figures/chart/thinning';
import { linspace } from '../../../../src-core/linalg/vector';
import { chartOf, plotOf } from '../../../support/charts';

describe('thinning', () => {
  const x = linspace(0, 1, 100_000);
  const y = x.map((_, k) => (k === 54_321 ? 9 : k === 70_000 ? NaN : Math.sin(k)));
  const series = { name: '', x, y };

  test('keeps a peak of one sample, and a break', () => {
    const kept = thin(series, { x: { label: '' }, y: { label: '' }, across: [0, 1], up: [-1, 9] });
    expect(kept.length).toBeLessThan(5000);
    expect(kept).toEqual(expect.arrayContaining([0, 54_321, 70_000, 99_999]));
  });

  test('is redone on a zoom, down to every sample', () => {
    const { chart } = chartOf(plotOf([series]));
    Object.assign(chart.options.scales.x, { min: x[1000], max: x[1200] });
    chart.update();
    expect(chart.scales.x.max).toBe(x[1200]);
    expect(chart.data.datasets[0].data.filter((point) => point.x >= x[1000] && point.x <= x[1200])).toHaveLength(201);
  });
});
