import { expect, test } from 'vitest';
import { chartOf, plotOf } from '../../../support/charts';
import { barShapes, correlation, FIGURES } from '../../../support/figures';

test.each([
  ...FIGURES,
  plotOf([]),
  plotOf([{ name: 'a', x: [0, 1], y: [NaN, Infinity] }], { guides: 'damping', equalScales: true }),
  plotOf([{ name: 'a', x: [0, -1], y: [0, 0], style: 'bars' }], { x: { label: 'x', scale: 'log' } }),
  { ...correlation, cells: [] },
  { ...barShapes, modes: [] },
])('figure %# draws with finite axes and a cursor', (figure) => {
  const { drawing, chart } = chartOf(figure, { theme: 'dark' });
  drawing.showCursor(chart, (chart.scales.x.min + chart.scales.x.max) / 2);
  for (const { min, max } of [chart.scales.x, chart.scales.y])
    expect(Number.isFinite(max - min) && max > min).toBe(true);
});
