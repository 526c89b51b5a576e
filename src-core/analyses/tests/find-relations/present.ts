import { counted } from '../../../base/format';
import type { Plot, Series, Table, View } from '../../../figures/view';
import type { Dense } from '../../../linalg/complex-matrix';
import { selectDense } from '../../../linalg/dense';
import { indices, maximum, sum } from '../../../linalg/vector';
import { lawsOf, type AssessedRelation, type AssessedSearch } from '../../../methods/relations/search/assess';
import { completeRows, spreadIndices } from '../../../methods/relations/table/rows';
import { tabulator } from '../../../methods/relations/table/tabulate';
import type { MeasurementsModel } from '../../../models/measurements';
import { compareTerms } from '../../../numerics/multivariate/order-ideal';
import type { Exponents, Multivariate } from '../../../numerics/multivariate/polynomial';
import { COPY_NOTE } from '../../shared/relations/formulas';
import { drawnValues, MAX_ROWS_DRAWN, relationTable, rowStyle, unitsNote } from '../shared/relations/present';
import { lawFigure } from './law-figure';

/** Each gets a figure of its own. */
const MAX_LAWS_DRAWN = 4;

const TERM_MARKS = [
  { name: 'Independent', style: 'circles' },
  { name: 'Relation', style: 'points' },
  { name: 'Forced', style: 'crosses' },
] as const;

/** Every term that the search decided on, in increasing order, with the name of its mark. */
function visitedTerms(search: AssessedSearch): { term: Exponents; residual: number; mark: string }[] {
  const independent = search.ideal.map((term, k) => ({
    term,
    residual: search.idealResiduals[k],
    mark: 'Independent',
  }));
  const leading = search.relations.map(({ borderTerm, residual, forced }) => ({
    term: borderTerm,
    residual,
    mark: forced ? 'Forced' : 'Relation',
  }));
  return [...independent, ...leading].sort((a, b) => compareTerms(a.term, b.term));
}

function termFigure(search: AssessedSearch, tolerance: number | undefined): Plot {
  const visits = visitedTerms(search);
  // A logarithmic axis has no place for a residual of 0.
  const floor = Number.EPSILON * (maximum(visits.map(({ residual }) => residual)) || 1);
  const series = TERM_MARKS.flatMap(({ name, style }): Series[] => {
    const places = indices(visits.length).filter((k) => visits[k].mark === name);
    if (places.length === 0) return [];
    const x = places.map((k) => k + 1);
    const y = places.map((k) => Math.max(visits[k].residual, floor));
    const parameter = { label: 'Degree', values: places.map((k) => sum(visits[k].term)) };
    return [{ name, style, x, y, parameter }];
  });
  return {
    type: 'plot',
    id: 'term-residuals',
    title: 'Best residual of each term',
    caption: 'A clear gap around the tolerance means that the laws do not depend on its exact value.',
    x: { label: 'Term, by rising degree', integer: true },
    panels: [
      {
        y: { label: 'Residual, scaled', scale: 'log' },
        series,
        marks: tolerance ? [{ label: 'Tolerance', y: tolerance }] : [],
      },
    ],
  };
}

/** `kept` holds the place of each of U's rows in the table. */
function rowFigure(laws: Multivariate[], U: Dense, kept: readonly number[]): Plot[] {
  if (laws.length === 0) return [];
  const rows = spreadIndices(kept.length, MAX_ROWS_DRAWN);
  const values = tabulator(laws)(selectDense(U, rows, null));
  const isReal = 'data' in values;
  const series = laws.map((_, channel): Series => ({
    name: 'Residual',
    x: rows.map((i) => kept[i] + 1),
    y: drawnValues(values, channel, isReal),
    style: rowStyle(rows.length),
    channel,
  }));
  const thinned = rows.length < kept.length ? ` ${rows.length} of the rows are drawn.` : '';
  return [
    {
      type: 'plot',
      id: 'row-residuals',
      title: 'Residual by row',
      caption: `Noise has no pattern; a drift or a step is something that the law leaves out.${thinned}`,
      x: { label: 'Row', integer: true },
      channels: laws.map((_, k) => `Law ${k + 1}`),
      panels: [{ y: { label: isReal ? 'Residual, scaled' : 'Modulus of the residual, scaled' }, series }],
    },
  ];
}

function tablesOf({ relations, table }: AssessedSearch, laws: AssessedRelation[], units?: string[]): Table[] {
  const multiples = relations.filter((relation) => !relation.forced && !laws.includes(relation));
  const forced = relations.filter((relation) => relation.forced);
  const lawNote = unitsNote(table.names, units) + COPY_NOTE;
  const multipleNote = "Each is led by a multiple of an earlier relation's border term.";
  const forcedNote = 'These only keep the set of terms closed. They are not laws.';
  return [
    ...relationTable({ id: 'laws', title: 'Laws', note: lawNote }, laws, table),
    ...relationTable({ id: 'multiples', title: 'Consequences', note: multipleNote }, multiples, table),
    ...relationTable({ id: 'forced', title: 'Forced relations', note: forcedNote }, forced, table),
  ];
}

export function presentRelations(
  search: AssessedSearch,
  tolerance: number | undefined,
  model: MeasurementsModel,
): View {
  const { table, defect } = search;
  const { kept } = completeRows(model);
  const laws = lawsOf(search);
  const drawn = laws.slice(0, MAX_LAWS_DRAWN).map(({ polynomial }) => polynomial);
  const size = `${counted(kept.length, 'row')} of ${counted(table.names.length, 'column')}`;
  return {
    summary:
      laws.length > 0
        ? `Found ${counted(laws.length, 'law')} in ${size}, the simplest of degree ${sum(laws[0].borderTerm)}.`
        : `Found no law in ${size}. Try a higher degree or a larger tolerance.`,
    values: [
      { label: 'Laws', value: laws.length },
      { label: 'Independent terms', value: search.ideal.length },
      { label: 'Rows used', value: kept.length },
      { label: 'Search', value: search.complete ? 'complete' : 'stopped at the highest degree' },
      ...(defect === null ? [] : [{ label: 'Defect', value: defect }]),
    ],
    figures: [
      ...drawn.flatMap((law, k) => lawFigure(law, k + 1, table, model)),
      termFigure(search, tolerance),
      ...rowFigure(drawn, table.U, kept),
    ],
    tables: tablesOf(search, laws, model.units),
  };
}
