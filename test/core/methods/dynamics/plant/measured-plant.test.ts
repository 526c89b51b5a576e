import { expect, test } from 'vitest';
import * as complex from '../../../../../src-core/linalg/complex';
import { geomspace, maximum } from '../../../../../src-core/linalg/vector';
import { responseCurves } from '../../../../../src-core/methods/dynamics/frequency/curves';
import { findCrossovers } from '../../../../../src-core/methods/dynamics/loop/crossover-search';
import { measuredPlant } from '../../../../../src-core/methods/dynamics/plant/measured-plant';
import { rationalPlant } from '../../../../../src-core/methods/dynamics/plant/rational-plant';
import { parseModel } from '../../../../../src-core/models/model';
import { expectRelative } from '../../../../support/numeric';
import { tf } from '../../../../support/systems';

const modelOf = <Kind>(fields) => parseModel(fields) as Kind;
const measured = (frequencies, re, im, quantity = undefined) =>
  measuredPlant(modelOf({ kind: 'measured-response', frequencies, responses: { re, im }, quantity }));

/** A rational model's response, as if it had been measured at these frequencies. */
function measure(model, frequencies) {
  const { re, im } = rationalPlant(modelOf(model)).response(frequencies);
  const asColumn = (values) => Array.from(values, (value) => [value]);
  return measured(Array.from(frequencies), asColumn(re), asColumn(im));
}

test('the response is the measured one at its frequencies, linear between them, and unknown outside', () => {
  const plant = measured(
    [1, 2, 6],
    [
      [1, 10],
      [3, 20],
      [7, 40],
    ],
    [
      [0, -1],
      [-2, -1],
      [2, -5],
    ],
  );
  expect(plant).toMatchObject({ outputs: 2, inputs: 1, range: [1, 6] });
  const { shape, re, im } = plant.response([6, 3, 1, 0.5, 7]);
  expect(shape).toEqual([5, 2, 1]);
  expect([...re]).toEqual([7, 40, 4, 25, 1, 10, NaN, NaN, NaN, NaN]);
  expect([...im.subarray(0, 6)]).toEqual([2, -5, -1, -2, 0, -1]);
});

test.each([
  ['receptance', -225],
  ['accelerance', 135],
])('the phase of a %s lies in its own usual turn', (quantity, degrees) => {
  const plant = measured([1], [[-1]], [[1]], quantity);
  expectRelative(plant.phase([1], plant.response([1])).data[0], degrees, 1e-14);
});

test('an automatic grid stays inside the measured range, and meets the resonance within 0.1 dB', () => {
  const zeta = 0.02;
  const plant = measure(tf([1], [1, 2 * zeta, 1]), geomspace(0.2, 7, 4000));
  const [{ frequencies, response }] = responseCurves([plant]);
  expectRelative(frequencies[0], 0.2, 1e-12);
  expectRelative(frequencies.at(-1), 7, 1e-12);
  const peak = maximum(complex.toList(response).map(complex.abs));
  const truePeak = 1 / (2 * zeta * Math.sqrt(1 - zeta ** 2));
  expect(Math.abs(20 * Math.log10(peak / truePeak))).toBeLessThan(0.1);
});

test('the search for crossovers needs no model: 2/(s (s + 1)(s + 2)) is -1/3 at √2', () => {
  const frequencies = geomspace(0.1, 10, 3000);
  const plant = measure(tf([2], [1, 3, 2, 0]), frequencies);
  function boundedResponse(frequency) {
    const [value] = complex.toList(plant.response([frequency]));
    return Number.isNaN(value.re) ? null : { value, error: 0 };
  }
  const crossovers = findCrossovers({ ...plant, boundedResponse }, 'phase', frequencies);
  expect(crossovers).toHaveLength(1);
  expectRelative(crossovers[0].frequency, Math.SQRT2, 1e-5);
  expectRelative(crossovers[0].value.re, -1 / 3, 1e-5);
});
