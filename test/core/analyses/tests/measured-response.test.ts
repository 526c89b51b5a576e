import { expect, test } from 'vitest';
import { runStudy } from '../../../../src-core/analyses/study';
import { overlayViews } from '../../../../src-core/figures/overlay';
import { linspace } from '../../../../src-core/linalg/vector';

/** The accelerance of m = 1, c = 0.2, k = 100. */
function measured(points: number) {
  const frequencies = Array.from(linspace(1, 19, points));
  const part = (top) => frequencies.map((w) => [(-(w ** 2) * top(w)) / ((100 - w ** 2) ** 2 + (0.2 * w) ** 2)]);
  const responses = { re: part((w) => 100 - w ** 2), im: part((w) => -0.2 * w) };
  return { kind: 'measured-response', frequencies, responses, quantity: 'accelerance' };
}

test('a measured response overlays that of its own model exactly', async () => {
  const model = measured(901);
  const test = await runStudy({ analysis: 'measured-response', model });
  expect(test.fields.peakMagnitudes[0]).toBeCloseTo(50, 9);
  expect(test.checks[0].verdict).toBe('pass');
  const theory = await runStudy({
    analysis: 'frequency-response',
    model: { kind: 'second-order', M: 1, C: 0.2, K: 100, B: 1, Cp: 1 },
    options: { frequencies: model.frequencies },
  });
  const [bode] = overlayViews([theory, test].map((outcome) => ({ name: outcome.analysis, view: outcome.present() })));
  for (const { series } of bode.panels) series[0].y.forEach((value, k) => expect(series[1].y[k]).toBeCloseTo(value, 7));
});

test('a peak that the grid barely resolves fails its check', async () =>
  expect((await runStudy({ analysis: 'measured-response', model: measured(19) })).checks[0].verdict).toBe('warn'));
