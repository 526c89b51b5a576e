import * as z from 'zod';
import { refuseOption } from '../../../base/errors';
import { LIMITS } from '../../../base/limits';
import { minimum } from '../../../linalg/vector';
import { requireGridLength } from '../../../values/list-lengths';
import { complexList, interval, methodChoice, vector } from '../../../values/schemas';
import type { OptionsOf } from '../../analysis';

const interpolating = { advanced: true, when: { method: ['interpolation'] } };

export const options = {
  range: interval().optional().meta({
    label: 'Range',
    unit: 'rad/s',
    help: 'The lowest and the highest frequency. Leave empty to cover the poles and zeros.',
  }),
  count: z.number().int().min(1).max(LIMITS.gridPoints).optional().meta({
    label: 'Number of frequencies',
    help: 'Geometric steps over the range. Leave empty for a grid that meets every peak.',
  }),
  frequencies: vector()
    .optional()
    .meta({ label: 'Frequencies', unit: 'rad/s', help: 'A list in place of the range, in any order.', advanced: true }),
  method: methodChoice(
    'direct for large, singular, second-order and polynomial models; ' +
      'otherwise modal if that is safe, else hessenberg, with direct where the response is tiny.',
    {
      direct: 'One LU a frequency, sparse where the model is. The most accurate.',
      modal: 'Diagonalises once. The quickest, if the eigenvectors are well conditioned.',
      hessenberg: 'Reduces to Hessenberg form once. Safe for any dense model.',
      interpolation: 'Rational interpolation: a very fine grid from few solves.',
    },
  ),
  tolerance: z
    .number()
    .positive()
    .max(0.1)
    .default(1e-8)
    .meta({ label: 'Tolerance', help: 'The relative error allowed to the interpolation.', ...interpolating }),
  placement: z
    .enum(['chebyshev', 'linear', 'loglinear'])
    .default('chebyshev')
    .meta({ label: 'Placement', help: 'How the points lie in each band.', ...interpolating }),
  points: vector()
    .optional()
    .meta({
      label: 'Points',
      unit: 'rad/s',
      help: 'Return the one interpolant through these frequencies, which may repeat.',
      ...interpolating,
    }),
  cancelPoles: complexList()
    .optional()
    .meta({ label: 'Poles to cancel', help: 'With points: roots in s or z to multiply out first.', ...interpolating }),
  cancelZeros: complexList()
    .optional()
    .meta({ label: 'Zeros to cancel', help: 'With points: roots in s or z to divide out first.', ...interpolating }),
};
export type FrequencyResponseOptions = OptionsOf<typeof options>;

/** Refuses options that contradict each other, and grids that make no sense. */
export function validate({
  range,
  count,
  frequencies,
  points,
  cancelPoles,
  cancelZeros,
  method,
}: FrequencyResponseOptions): void {
  if (frequencies && (range || count)) {
    refuseOption('frequencies', 'Give either "frequencies", or "range" and "count", but not both.');
  }
  if (frequencies) requireGridLength('frequencies', frequencies);
  if (points) requireGridLength('points', points);
  if (frequencies && minimum(frequencies) < 0) {
    refuseOption('frequencies', `The frequency ${minimum(frequencies)} is negative.`);
  }
  if (range && range[0] <= 0) refuseOption('range', 'The range must start above 0, since its steps are geometric.');
  if (!points && (cancelPoles || cancelZeros)) {
    refuseOption('points', 'Roots to cancel need the option "points" as well.');
  }
  if (points && method !== 'auto' && method !== 'interpolation') {
    refuseOption('points', `The option "points" belongs to interpolation, not to the method ${method}.`);
  }
}
