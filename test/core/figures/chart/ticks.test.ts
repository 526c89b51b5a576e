import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rangeOf, ticksOf } from '../../../../src-core/figures/chart/ticks';
import { chartOf } from '../../../support/charts';
import { FIGURES, sampledPoles } from '../../../support/figures';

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
