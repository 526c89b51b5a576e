import { expect, test } from 'vitest';
import { shapesAsPlot } from '../../../../src-core/figures/types/shapes/motion';
import { chartOf } from '../../../support/charts';
import { barShapes, plateShapes } from '../../../support/figures';

test('shapes that differ by a complex factor are drawn alike, and reverse after half a cycle', () => {
  const figure = {
    ...barShapes,
    modes: [
      {
        label: '',
        shapes: [
          { name: 'a', re: [1, -2, 4] },
          { name: 'b', re: [-3, 6, -12], im: [4, -8, 16] },
        ],
      },
    ],
  };
  for (const { y } of shapesAsPlot(figure, { phase: Math.PI }).panels[0].series)
    [-0.25, 0.5, -1].forEach((value, k) => expect(y[k]).toBeCloseTo(value, 12));
  const { drawing, chart } = chartOf(plateShapes);
  const moving = () => chart.data.datasets.at(-1).data.map(({ y }) => y);
  drawing.setPhase(chart, Math.PI / 2);
  moving().forEach((y, k) => expect(y).toBeCloseTo(chart.data.datasets[1].data[k].y, 12));
});
