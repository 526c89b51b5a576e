/** A law as curves through the measured points. */
import { formatNumber } from '../../../base/format';
import type { Axis, Plot, Series } from '../../../figures/view';
import { lawCurves } from '../../../methods/relations/law-curves';
import { spreadIndices } from '../../../methods/relations/table/rows';
import type { ScaledTable } from '../../../methods/relations/table/scaling';
import type { MeasurementsModel } from '../../../models/measurements';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import { MAX_ROWS_DRAWN, rowStyle } from '../shared/relations/present';

/** There is none for a law that `lawCurves` cannot draw. `number` counts the laws from 1. */
export function lawFigure(law: Multivariate, number: number, table: ScaledTable, model: MeasurementsModel): Plot[] {
  const { U, center, width } = table;
  if (!('data' in U)) return [];
  const drawn = lawCurves(law, U);
  if (!drawn) return [];
  const { across, up, held, curves } = drawn;
  const physical = (k: number, u: number): number => center[k].re + width[k] * u;
  const axisOf = (k: number): Axis => ({ label: model.variables[k], unit: model.units?.[k] || undefined });

  function curveName(level: number): string {
    if (held === undefined) return 'Law';
    const value = formatNumber(physical(held, level), 3);
    return `${model.variables[held]} ${value} ${model.units?.[held] ?? ''}`.trim();
  }

  const lines = curves.map(({ level, x, y }) => ({
    name: curveName(level),
    x: x.map((u) => physical(across, u)),
    y: y.map((u) => physical(up, u)),
  }));
  const rows = spreadIndices(U.rows, MAX_ROWS_DRAWN);
  const measured = (k: number): number[] => rows.map((i) => physical(k, U.data[i + k * U.rows]));
  const dots: Series = { name: 'Measured', x: measured(across), y: measured(up), style: rowStyle(U.rows), muted: true };
  return [
    {
      type: 'plot',
      id: `law-${number}`,
      title: `Law ${number}`,
      x: axisOf(across),
      panels: [{ y: axisOf(up), series: [dots, ...lines] }],
    },
  ];
}
