import { createCanvas } from '@napi-rs/canvas';
import { BasicPlatform, Chart, registerables } from 'chart.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawFigure } from '../../../src-core/figures/chart/chart';
import { placeLabel } from '../../../src-core/figures/chart/marks';
import { thin } from '../../../src-core/figures/chart/thinning';
import { rangeOf, ticksOf } from '../../../src-core/figures/chart/ticks';
import { figureToCsv, tableToCsv } from '../../../src-core/figures/data';
import { overlayFigures, overlayViews } from '../../../src-core/figures/overlay';
import { shapesAsPlot } from '../../../src-core/figures/types/shapes/motion';
import { plotInUnits } from '../../../src-core/figures/units';
import { linspace } from '../../../src-core/linalg/vector';
import { barShapes, bode, correlation, FIGURES, plateShapes, poleMap, sampledPoles } from '../../support/figures';

Chart.register(...registerables);

function chartOf(figure, settings = {}) {
  const drawing = drawFigure(figure, settings);
  const { options, ...rest } = drawing.configuration;
  const chart = new Chart(createCanvas(640, 400), {
    ...rest,
    options: { ...options, responsive: false },
    platform: BasicPlatform,
  });
  return { drawing, chart };
}

const plotOf = (series, more = {}) => ({
  type: 'plot',
  id: 'a',
  title: 'A',
  x: { label: 'x' },
  panels: [{ y: { label: 'y' }, series }],
  ...more,
});

describe('axes', () => {
  test('a logarithmic axis is labelled at decades', () => {
    const labels = (range) =>
      ticksOf({ label: '', scale: 'log' }, range, 8)
        .map(({ label }) => label)
        .filter(Boolean);
    expect(labels([0.03, 300])).toEqual(['0.1', '1', '10', '100']);
    expect(labels([1e-8, 2e-6])).toEqual(['10⁻⁸', '10⁻⁷', '10⁻⁶']);
  });

  test('any values get a range that covers them, with distinct labels', () =>
    fc.assert(
      fc.property(
        fc.array(fc.double({ min: -1e100, max: 1e100 }).map((value) => (Math.abs(value) < 1e-100 ? 0 : value))),
        fc.constantFrom('linear', 'log'),
        (values, scale) => {
          const range = rangeOf({ label: '', scale }, [values], 0.05);
          const labels = ticksOf({ label: '', scale }, range, 6)
            .map(({ label }) => label)
            .filter(Boolean);
          const drawable = values.filter((value) => (scale === 'log' ? value > 0 : Number.isFinite(value)));
          expect(drawable.every((value) => value >= range[0] && value <= range[1])).toBe(true);
          expect(new Set(labels).size).toBe(labels.length);
          expect(labels.length).toBeGreaterThan(0);
        },
      ),
    ));

  test('panels are stacked in their order, with aligned edges', () => {
    const { y, y1 } = chartOf(FIGURES[0]).chart.scales;
    expect(y.bottom).toBeLessThan(y1.top);
    expect([y.left, y.right]).toEqual([y1.left, y1.right]);
  });

  test('equal scales make the unit circle round', () => {
    const { x, y } = chartOf(sampledPoles).chart.scales;
    expect(
      (x.getPixelForValue(1) - x.getPixelForValue(0)) / (y.getPixelForValue(0) - y.getPixelForValue(1)),
    ).toBeCloseTo(1, 2);
  });
});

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

describe('units', () => {
  test('accelerance is receptance times -ω², and Hz is rad/s over 2π', () => {
    const plot = bode([[5, 0.02]]);
    const [before, after] = [plot, plotInUnits(plot, { vibration: 'accelerance', frequencyUnit: 'Hz' })].map(
      ({ panels }) => panels.map(({ series }) => series[0]),
    );
    const omega = before[0].x[100];
    expect(after[0].x[100]).toBeCloseTo(omega / (2 * Math.PI), 12);
    expect(after[0].y[100]).toBeCloseTo(before[0].y[100] + 40 * Math.log10(omega), 10);
    expect(after[1].y[100]).toBeCloseTo(before[1].y[100] + 180, 10);
  });

  test('a pointer finds a pole in rad/s while Hz is shown', () => {
    const { drawing, chart } = chartOf(poleMap, { frequencyUnit: 'Hz' });
    const { left, top } = drawing.pixelAt(chart, { panel: 0, x: -2, y: 5 });
    expect(drawing.placeAt(chart, left, top).y).toBeCloseTo(5, 1);
    expect(drawing.pointAt(chart, left + 3, top)).toMatchObject({ x: -2, y: 5, index: 0 });
  });

  test('CSV has every point, the units shown, and no formula', () => {
    const lines = figureToCsv(bode([[5, 0.02]]), { frequencyUnit: 'Hz' })
      .trim()
      .split('\r\n');
    expect([lines[0], lines.length]).toEqual(['Frequency (Hz),Response: Receptance (dB),Response: Phase (°)', 601]);
    expect(figureToCsv(correlation)).toContain('11.4 Hz,0.03,0.93,0.2,NaN');
    expect(tableToCsv({ columns: [{ label: '=A1' }], rows: [[-1], ['@x']] })).toBe("'=A1\r\n-1\r\n'@x\r\n");
  });
});

describe('overlays', () => {
  const model = bode([[5, 0.02]]);

  test('a measured accelerance falls on the receptance that it came from, whatever its turn', () => {
    const { panels, ...rest } = plotInUnits(model, { vibration: 'accelerance' });
    const test = {
      ...rest,
      panels: panels.map(({ y, series: [one] }, k) => ({
        y,
        series: [{ ...one, measured: true, y: one.y.map((value) => value + 720 * k) }],
      })),
    };
    for (const { series } of overlayFigures([
      { name: 'Model', figure: model },
      { name: 'Test', figure: test },
    ]).panels) {
      expect(series.map(({ name }) => name)).toEqual(['Model', 'Test']);
      series[0].y.forEach((value, k) => expect(series[1].y[k]).toBeCloseTo(value, 9));
    }
  });

  test('channels match by name, a shared one first', () => {
    const withChannels = (channels) =>
      plotOf(
        channels.map((name, channel) => ({ name: 'G', x: [0], y: [name.charCodeAt(0)], channel })),
        { channels },
      );
    const { channels, panels } = overlayFigures([
      { name: 'One', figure: withChannels(['a', 'b']) },
      { name: 'Two', figure: withChannels(['b', 'c']) },
    ]);
    expect(channels).toEqual(['b', 'a', 'c']);
    expect(panels[0].series.every(({ y, channel }) => channels[channel].charCodeAt(0) === y[0])).toBe(true);
  });

  test('context is drawn once, and what cannot share axes is kept apart', () => {
    const views = (...figures) => figures.map((figure) => ({ name: 'Run', view: { figures: [figure] } }));
    expect(overlayViews(views(poleMap, poleMap))[0].panels[0].series.filter(({ muted }) => muted)).toHaveLength(1);
    expect(overlayViews(views(poleMap, { ...sampledPoles, id: poleMap.id }))).toHaveLength(2);
  });
});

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

test('labels of marks at one point do not cover each other', () => {
  const taken = [];
  for (let k = 0; k < 8; k++)
    taken.push(
      placeLabel([[200, 100]], { width: 80, height: 14 }, { left: 0, top: 0, width: 400, height: 200 }, taken, []),
    );
  for (const a of taken)
    expect(taken.filter((b) => Math.abs(a.left - b.left) < 80 && Math.abs(a.top - b.top) < 14)).toEqual([a]);
});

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
