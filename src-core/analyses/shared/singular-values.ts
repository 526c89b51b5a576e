import type { Mark, Plot } from '../../figures/view';
import { singularValues } from '../../linalg/svd';
import { indices, vectorOf } from '../../linalg/vector';
import { responseAt } from '../../methods/dynamics/frequency/evaluator';
import type { BodeCurve } from './bode';
import { toDecibels } from './channels';

/** More curves than this cannot be told apart. */
const MAX_CURVES = 6;

/** The singular values of a transfer matrix against frequency; for one input or output, its gain. */
export function singularValueFigure({ frequencies, response }: BodeCurve, marks: Mark[] = []): Plot {
  const values = indices(frequencies.length).map((k) => singularValues(responseAt(response, k)));
  const count = Math.min(response.shape[1], response.shape[2], MAX_CURVES);
  const series = indices(count).map((j) => ({
    name: count === 1 ? 'Gain' : `σ${j + 1}`,
    x: frequencies,
    y: vectorOf(values.length, (k) => toDecibels(values[k][j])),
  }));
  return {
    type: 'plot',
    id: 'singular-values',
    title: count === 1 ? 'Gain' : 'Singular values',
    caption: count === 1 ? undefined : 'The largest and smallest gains over all directions of the inputs.',
    x: { label: 'Frequency', unit: 'rad/s', scale: 'log' },
    panels: [{ y: { label: 'Gain', unit: 'dB' }, series, marks }],
  };
}
