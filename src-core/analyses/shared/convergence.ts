import type { Plot } from '../../figures/view';
import { vectorOf } from '../../linalg/vector';

export interface StepAxis {
  /** Default "Step". */
  label?: string;
  /** The number of the first value: 0 for a history that begins with the start. Default 1. */
  first?: number;
}

/**
 * A measure that should fall, against the steps. Values that a logarithmic axis cannot show are
 * left out.
 */
export function convergenceFigure(measure: string, values: readonly number[], steps: StepAxis = {}): Plot {
  const { label = 'Step', first = 1 } = steps;
  const x = vectorOf(values.length, (k) => first + k);
  const y = values.map((value) => (value > 0 ? value : NaN));
  return {
    type: 'plot',
    id: 'history',
    title: 'Convergence',
    x: { label, integer: true },
    panels: [{ y: { label: measure, scale: 'log' }, series: [{ name: measure, x, y }] }],
  };
}
