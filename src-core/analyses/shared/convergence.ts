import type { Plot } from '../../figures/view';
import { vectorOf } from '../../linalg/vector';

/** A measure that should fall, against the steps from 1 on. */
export function convergenceFigure(measure: string, values: readonly number[], step: string = 'Step'): Plot {
  const series = [
    { name: measure, x: vectorOf(values.length, (k) => k + 1), y: values.map((value) => (value > 0 ? value : NaN)) },
  ];
  return {
    type: 'plot',
    id: 'history',
    title: 'Convergence',
    x: { label: step, integer: true },
    panels: [{ y: { label: measure, scale: 'log' }, series }],
  };
}
