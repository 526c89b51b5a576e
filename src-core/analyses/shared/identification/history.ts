import type { Plot } from '../../../figures/view';
import { indices } from '../../../linalg/vector';
import { convergenceFigure } from '../convergence';

/** The convergence of a run whose history begins with its start, step 0. */
export function historyFigure(measure: string, history: readonly number[]): Plot {
  const figure = convergenceFigure(measure, history);
  figure.panels[0].series[0].x = indices(history.length);
  return figure;
}
