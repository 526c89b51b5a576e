/** The window carries out the handles of an analysis that it has never heard of. */
import { expect, test } from 'vitest';
import { liveControl } from '../../../src-renderer/live/controls';

const plot = (id) => ({
  type: 'plot',
  id,
  title: 'A new figure',
  x: { label: 'x' },
  panels: [{ y: { label: 'y' }, series: [{ name: 'Now', x: [1, 2, 3], y: [3, 2, 1] }] }],
});

function formWith(handles, options, fields = []) {
  const form = {
    fields,
    options,
    handles: handles.map((declared) => ({ figures: ['new'], hint: 'Try it.', ...declared })),
    change: (change) => (form.options = { ...form.options, ...change }),
  };
  return form;
}

test('only the named figures are controls', () => {
  const form = formWith([{ gesture: 'pick-on-curve', sets: 'speed' }], {});
  expect(liveControl(form, plot('other'))).toBeUndefined();
  liveControl(form, plot('new')).pick({ x: 0, y: 0 }, { parameter: 12.34567 });
  expect(form.options).toEqual({ speed: 12.35 });
});

test('each point follows its options or their defaults, stops at its limits, and keeps a fixed coordinate', () => {
  const form = formWith(
    [
      { gesture: 'drag-point', label: 'Notch', x: 'centre', y: 'depth', within: { y: [-60, 0] } },
      { gesture: 'drag-point', label: 'Corner', x: 'corner', y: 0 },
      { gesture: 'drag-point', label: 'Unset', x: 'other', y: 0 },
    ],
    { centre: 10, depth: -20 },
    [{ name: 'corner', default: 2 }],
  );
  const { handles, hint } = liveControl(form, plot('new'));
  expect(hint).toBe('Try it.');
  expect(handles).toMatchObject([
    { label: 'Notch', x: 10, y: -20 },
    { label: 'Corner', x: 2, y: 0 },
  ]);
  handles[0].move({ x: 11, y: -25 });
  handles[1].move({ x: 3, y: 7 });
  expect(form.options).toEqual({ centre: 11, depth: -25, corner: 3 });
  handles[0].move({ x: 11, y: 0.3 });
  expect(form.options.depth).toBe(0);
});

test('a bar sets its option and clears those that contradict it', () => {
  const form = formWith([{ gesture: 'pick-bar', sets: 'terms', clears: ['tolerance'] }], { tolerance: 0.1 });
  liveControl(form, plot('new')).pick({ x: 2.2, y: 1 });
  expect(form.options).toEqual({ terms: 2, tolerance: undefined });
});
