import { createCanvas } from '@napi-rs/canvas';
import { BasicPlatform, Chart, registerables } from 'chart.js';
import { drawFigure } from '../../src-core/figures/chart/chart';

Chart.register(...registerables);

export function chartOf(figure, settings = {}) {
  const drawing = drawFigure(figure, settings);
  const { options, ...rest } = drawing.configuration;
  const chart = new Chart(createCanvas(640, 400), {
    ...rest,
    options: { ...options, responsive: false },
    platform: BasicPlatform,
  });
  return { drawing, chart };
}

export const plotOf = (series, more = {}) => ({
  type: 'plot',
  id: 'a',
  title: 'A',
  x: { label: 'x' },
  panels: [{ y: { label: 'y' }, series }],
  ...more,
});
