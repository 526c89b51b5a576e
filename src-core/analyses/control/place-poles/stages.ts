/** The record of what really ran on the way to the published gain. */
import { counted } from '../../../base/format';
import type { Plot } from '../../../figures/view';
import { historyFigure } from '../shared/placement/views';

const MEAN_CONDITION = 'Mean condition number';
const BLEND = 'Blend of κF and κ2';

/** What each stage is called on the screen, and what it minimises. */
const STAGES = {
  sections: { title: 'realisation in sections' },
  rescaling: { title: 'rescaling of the states' },
  hessenberg: { title: 'Hessenberg deflation' },
  staircase: { title: 'staircase deflation' },
  'start-repair': { title: 'repair of the start by power-SOR' },
  dfp: { title: 'DFP', measure: MEAN_CONDITION },
  'power-sor': { title: 'power-SOR', measure: 'Overlap of the eigenvectors' },
  'l-bfgs': { title: 'L-BFGS', measure: MEAN_CONDITION },
  'fine-l-bfgs': { title: 'L-BFGS to a finer tolerance', measure: MEAN_CONDITION },
  polish: { title: 'polish', measure: BLEND },
  'volume-comparison': { title: 'comparison with the largest volume' },
  'second-polish': { title: 'second polish', measure: BLEND },
  'largest-volume': { title: 'switch to the largest volume' },
  correction: { title: 'correction of the gain in 32 digits' },
};

export interface Stage {
  name: keyof typeof STAGES;
  iterations?: number;
  /** The stage's own measure, at its start and after each iteration. */
  history?: number[];
}

const describe = ({ name }: Stage): { title: string; measure?: string } => STAGES[name];

export function stagesText(stages: readonly Stage[]): string {
  const count = ({ iterations }: Stage): string =>
    iterations === undefined ? '' : ` (${counted(iterations, 'iteration')})`;
  return stages.map((stage) => describe(stage).title + count(stage)).join(', ');
}

/** One figure, if anything iterated. Each stage has a panel for its own measure, and the iterations count on. */
export function stageFigures(stages: readonly Stage[]): Plot[] {
  const moving = stages.filter(({ history }) => history && history.length > 1);
  const figures = moving.map((stage) => historyFigure(stage.history!, describe(stage).measure!));
  let done = 0;
  const panels = figures.map(({ panels: [panel] }, k) => {
    const y = moving[k].history!;
    const x = y.map((_, iteration) => done + iteration);
    done += y.length - 1;
    return { ...panel, series: [{ name: describe(moving[k]).title, x, y }] };
  });
  return panels.length > 0 ? [{ ...figures[0], panels }] : [];
}
