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

test('Nichols curves a turn apart are drawn on one branch', () => {
  const nichols = (x) => ({
    ...bode([]),
    id: 'nichols',
    x: { label: 'Phase', unit: '°' },
    panels: [
      { y: { label: 'Magnitude' }, series: [{ name: 'G', x, y: [-20, 0, -20], parameter: { values: [1, 2, 3] } }] },
    ],
  });
  const parts = [nichols([90, 0, -90]), nichols([-180, -358, -450])].map((figure, k) => ({
    name: `Model ${k}`,
    figure,
  }));
  expect([...overlayFigures(parts).panels[0].series[1].x]).toEqual([180, 2, -90]);
});

test('a plot of one channel joins the channel of its name, or else says that it shows in all', () => {
  const measured = { name: 'Test', figure: { ...bode([0, 0, 0]), channels: ['F → a', 'F → b'] } };
  const overlay = (onlyChannel) =>
    overlayFigures([{ name: 'Model', figure: { ...bode([0, 0, 0]), onlyChannel } }, measured]);
  const named = overlay('F → b');
  expect(named.channels[named.panels[0].series[0].channel]).toBe('F → b');
  expect(named.caption).toBeUndefined();
  expect(overlay('u1 → y1').caption).toMatch(/^Model has one channel/);
});
