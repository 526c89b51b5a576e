/** The figures and tables that both analyses show. */
import { counted, formatNumber } from '../../../../base/format';
import type { Plot, Series, Table } from '../../../../figures/view';
import { row } from '../../../../linalg/matrix';
import type { Complex, Matrix } from '../../../../linalg/types';
import { indices } from '../../../../linalg/vector';
import { POLE_TOLERANCE } from '../../../../methods/placement/poles';
import { poleMap, rootSeries } from '../../../shared/pole-map';
import { CLOUD_CAPTION } from './cloud';

/** Tables stop here; the result's fields hold everything. */
export const MAX_ROWS = 200;

export const NOT_UNIQUE = 'With several inputs the gain is not unique: other gains give the same poles.';

export function cutNote(rows: number): string | undefined {
  return rows > MAX_ROWS ? `The first ${MAX_ROWS} of ${rows} rows. The exported data holds them all.` : undefined;
}

/** "2 poles placed and 46 kept", or that they were missed. */
export function outcomeText(placed: number, kept: number, error: number, gainNorm: number): string {
  const gain = `a gain of norm ${formatNumber(gainNorm)}`;
  if (error > POLE_TOLERANCE)
    return `The closed loop misses the wanted poles by up to ${formatNumber(error, 2)}, with ${gain}`;
  return `${counted(placed, 'pole')} placed${kept > 0 ? ` and ${kept} kept` : ''} by ${gain}`;
}

/** The window lets the user drag the series "Wanted". */
export function placementMap(
  poles: { open: Complex[]; wanted: Complex[]; achieved: Complex[] },
  cloud?: Series,
  dt?: number,
  cloudCaption: string = CLOUD_CAPTION,
): Plot {
  const map = poleMap(
    [
      rootSeries('Closed loop', poles.achieved),
      rootSeries('Wanted', poles.wanted, 'circles'),
      rootSeries('Open loop', poles.open, 'crosses', true),
      ...(cloud ? [cloud] : []),
    ],
    dt,
  );
  return cloud ? { ...map, caption: `${map.caption} ${cloudCaption}` } : map;
}

export function historyFigure(history: number[], measure: string): Plot {
  return {
    type: 'plot',
    id: 'placement-history',
    title: 'Progress of the iteration',
    x: { label: 'Iteration', integer: true },
    panels: [
      {
        y: { label: measure, scale: history[0] > 30 * history[history.length - 1] ? 'log' : 'linear' },
        series: [{ name: measure, x: indices(history.length), y: history }],
      },
    ],
  };
}

/** `gains` has a row for each name. */
export function gainTable(
  title: string,
  heading: string,
  name: (row: number) => string,
  labels: string[],
  gains: Matrix,
): Table {
  return {
    id: 'gain',
    title,
    columns: [heading, ...labels].map((label) => ({ label })),
    rows: indices(Math.min(gains.rows, MAX_ROWS)).map((i) => [name(i), ...row(gains, i)]),
    note: cutNote(gains.rows),
  };
}
