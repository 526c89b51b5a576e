import { describe, expect, test } from 'vitest';
import { figureToCsv, tableToCsv } from '../../../src-core/figures/data';
import { plotInUnits } from '../../../src-core/figures/units';
import { chartOf } from '../../support/charts';
import { bode, correlation, poleMap } from '../../support/figures';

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
