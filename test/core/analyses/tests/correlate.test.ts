import { expect, test } from 'vitest';
import * as m from '../../../../src-core/linalg/matrix';
import { modesOfChain, shearMatrix } from '../../../support/inverse';
import { study } from '../../../support/numeric';

const masses = [3, 3, 2, 1];
const frame = { kind: 'second-order', M: m.diagonalMatrix(masses), K: shearMatrix([900, 800, 700, 500]) };
const tested = (places) => modesOfChain(shearMatrix([720, 800, 700, 500]), masses, places, 1e-3);

test('a test with a missed mode, out of order, is paired by shape', async () => {
  const { json } = await study('correlate', frame, { test: tested([3, 0, 2]) });
  expect(json.modes).toEqual([0, 2, 3]);
  expect(Math.min(...json.pairedMac)).toBeGreaterThan(0.98);
  expect(Math.min(...json.frequencyErrors)).toBeGreaterThan(0);
});

test('sensors match by name, whatever their order', async () => {
  const whole = tested([0, 1]);
  const test = {
    ...whole,
    masses: undefined,
    shapes: m.select(whole.shapes, [3, 0, 1], null),
    coordinateNames: ['d', 'a', 'lost'],
  };
  const { json } = await study('correlate', { ...frame, coordinateNames: [...'abcd'] }, { test });
  expect(json.sensors.map(({ coordinate }) => coordinate)).toEqual(['d', 'a']);
  expect(json.warnings[0]).toMatch(/lost/);
  await expect(study('correlate', frame, { test })).rejects.toThrow(/List where each sensor sits/);
});
