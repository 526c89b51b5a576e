/** What the views of finding and fitting relations share. */
import type { Series, Table } from '../../../../figures/view';
import * as complex from '../../../../linalg/complex';
import * as complexMatrix from '../../../../linalg/complex-matrix';
import type { Dense } from '../../../../linalg/complex-matrix';
import type { AssessedRelation } from '../../../../methods/relations/search/assess';
import type { ColumnScaling, ScaledTable } from '../../../../methods/relations/table/scaling';
import { monic } from '../../../../models/border-basis';
import { monomial } from '../../../../numerics/multivariate/polynomial';
import { polynomialToFormula } from '../../../../numerics/multivariate/write';
import { listedNote, MAX_RELATIONS_LISTED, shortEquation } from '../../../shared/relations/formulas';

/** A figure of more rows draws so many of them, evenly spread. */
export const MAX_ROWS_DRAWN = 2000;
/** More rows are drawn as small dots. */
const MAX_LARGE_POINTS = 50;

export const rowStyle = (count: number): Series['style'] => (count > MAX_LARGE_POINTS ? 'dots' : 'points');

/** How large each variable gets in the table's units. */
export function physicalExtents({ center, width }: ColumnScaling): number[] {
  return center.map((c, k) => complex.abs(c) + width[k]);
}

/** One column as numbers to draw: its values if it counts as real, and else their moduli. */
export function drawnValues(values: Dense, j: number, isReal: boolean): number[] {
  const { re, im } = complexMatrix.column(complexMatrix.from(values), j);
  return Array.from(re, (value, i) => (isReal ? value : Math.hypot(value, im[i])));
}

export function unitsNote(names: readonly string[], units: readonly string[] | undefined): string {
  const known = names.flatMap((name, k) => (units?.[k] ? [`${name} in ${units[k]}`] : []));
  return known.length > 0 ? `With ${known.join(', ')}. ` : '';
}

/** The note says what the relations are. There is no table without any. */
export function relationTable(
  { id, title, note }: { id: string; title: string; note: string },
  relations: readonly AssessedRelation[],
  table: ScaledTable,
): Table[] {
  if (relations.length === 0) return [];
  const extents = physicalExtents(table);
  const rows = relations.slice(0, MAX_RELATIONS_LISTED).map(({ borderTerm, physical, residual }, k) => {
    const shown = monic({ borderTerm, polynomial: physical })?.polynomial ?? physical;
    const leading = polynomialToFormula(monomial(borderTerm), table.names);
    return [k + 1, shortEquation(shown, table.names, extents), leading, residual];
  });
  const columns = ['No.', 'Relation', 'Border term', 'Residual, scaled'].map((label) => ({ label }));
  return [{ id, title, columns, rows, note: note + listedNote(relations.length) }];
}
