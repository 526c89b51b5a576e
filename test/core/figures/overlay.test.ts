import { describe, expect, test } from 'vitest';
import { overlayFigures, overlayViews } from '../../../src-core/figures/overlay';
import { plotInUnits } from '../../../src-core/figures/units';
import { plotOf } from '../../support/charts';
import { bode, poleMap, sampledPoles } from '../../support/figures';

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
