import { expect, test } from 'vitest';
import { overlayFigures } from '../../../src-core/figures/overlay';

const bode = (phase, marks = []) => ({
  type: 'plot',
  id: 'bode',
  title: 'Bode plot',
  x: { label: 'Frequency', unit: 'rad/s' },
  panels: [
    { y: { label: 'Magnitude', unit: 'dB' }, series: [{ name: 'G', x: [1, 2, 3], y: [-20, 0, -20] }] },
    { y: { label: 'Phase', unit: '°' }, series: [{ name: 'G', x: [1, 2, 3], y: phase }], marks },
  ],
});
const secondPhase = (...figures) => [
  ...overlayFigures(figures.map((figure, k) => ({ name: `Model ${k}`, figure }))).panels[1].series[1].y,
];

test('phases that agree at the peak, but for whole turns, are drawn on one branch', () => {
  expect(secondPhase(bode([90, 0, -90]), bode([-180, -358, -450]))).toEqual([180, 2, -90]);
});

test('a curve with a margin marked on it stays where it is', () => {
  const marked = bode([-180, -358, -450], [{ label: 'Margin', x: 2, y: -358 }]);
  expect(secondPhase(bode([90, 0, -90]), marked)).toEqual([-180, -358, -450]);
});
