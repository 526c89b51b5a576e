/** The figures and tables that both placements show. */
import type { Plot, Table } from '../../../../figures/view';
import { row } from '../../../../linalg/matrix';
import type { Complex, Matrix } from '../../../../linalg/types';
import { indices } from '../../../../linalg/vector';
import { polesOfPerturbedPlants, type FeedbackLoop } from '../../../../methods/placement/closed-loop';
import type { StudyContext } from '../../../analysis';
import { poleMap, rootSeries } from '../../../shared/pole-map';

/** Tables stop here; the result's fields hold everything. */
export const MAX_ROWS = 200;

/** The share by which the plants of the cloud are off. */
const PLANT_ERROR = 0.01;
/** The plants of a small model, for which the budget is no limit. */
const MAX_PLANTS = 100;
/** The plants times n³ stay below this, which is about half a second; but there is always one. */
const CLOUD_BUDGET = 3e7;
/** A draft tries this share of the plants, the first ones. */
const DRAFT_SHARE = 0.02;
/** A history that falls by more than this factor gets a logarithmic axis. */
const STEEP_FALL = 30;

/** The poles of slightly wrong plants under the same gain. */
export function poleCloud(loop: FeedbackLoop, context: StudyContext): Complex[] {
  const affordable = Math.min(MAX_PLANTS, CLOUD_BUDGET / loop.A.rows ** 3);
  const count = Math.ceil((context.isDraft ? DRAFT_SHARE : 1) * affordable);
  return polesOfPerturbedPlants(loop, PLANT_ERROR, count, context);
}

/** An observer is designed on the transposed plant, so its cloud has other errors. */
export function placementMap(
  poles: Record<'open' | 'wanted' | 'achieved' | 'cloud', Complex[]>,
  { dt, observer }: { dt?: number; observer?: boolean } = {},
): Plot {
  const percent = `${100 * PLANT_ERROR} %`;
  const series = [
    rootSeries('Closed loop', poles.achieved),
    rootSeries('Wanted', poles.wanted, 'circles'),
    rootSeries('Open loop', poles.open, 'crosses', true),
    rootSeries(`Plant ${percent} off`, poles.cloud, 'dots'),
  ];
  const map = poleMap(series, dt);
  const perturbed = observer ? 'each column of A and each entry of C' : 'each row of A and each entry of B';
  const dots = `The dots are the poles with the same gain when ${perturbed} is off by up to ${percent}.`;
  return { ...map, caption: `${map.caption} ${dots}` };
}

interface IterationHistory {
  /** What ran. */
  name: string;
  /** What it minimised. */
  measure: string;
  values: number[];
}

/** A panel for each history that moved, with the iterations counting on. No figure if none did. */
export function progressFigures(histories: IterationHistory[]): Plot[] {
  const panels: Plot['panels'] = [];
  let done = 0;
  for (const { name, measure, values } of histories) {
    if (values.length < 2) continue;
    const isSteep = values[0] > STEEP_FALL * values[values.length - 1];
    const x = values.map((_, iteration) => done + iteration);
    panels.push({ y: { label: measure, scale: isSteep ? 'log' : 'linear' }, series: [{ name, x, y: values }] });
    done += values.length - 1;
  }
  if (panels.length === 0) return [];
  const x = { label: 'Iteration', integer: true };
  return [{ type: 'plot', id: 'placement-history', title: 'Progress of the iteration', x, panels }];
}

/** The note under a table that was cut at `MAX_ROWS`. */
export function cutNote(rows: number): string | undefined {
  if (rows <= MAX_ROWS) return undefined;
  return `The first ${MAX_ROWS} of ${rows} rows. The exported data holds them all.`;
}

/** `headings` are those of the names' column and then of the columns of `gains`. */
export function gainTable(title: string, headings: string[], rowName: (row: number) => string, gains: Matrix): Table {
  return {
    id: 'gain',
    title,
    columns: headings.map((label) => ({ label })),
    rows: indices(Math.min(gains.rows, MAX_ROWS)).map((i) => [rowName(i), ...row(gains, i)]),
    note: cutNote(gains.rows),
  };
}
