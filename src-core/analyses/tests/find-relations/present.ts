import { counted } from '../../../base/format';
import type { Plot, Series, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { maximum, sum } from '../../../linalg/vector';
import type { Data, Judged } from '../../../methods/relations/evidence';
import { partOf, spreadOver } from '../../../methods/relations/samples';
import type { Found } from '../../../methods/relations/search/found';
import { tabulator } from '../../../methods/relations/tabulate';
import type { MeasurementsModel } from '../../../models/measurements';
import { compareTerms } from '../../../numerics/multivariate/order-ideal';
import { COPY_NOTE, lawsOf, relationTable, unitsNote } from '../../shared/relations/formulas';
import { lawFigure, MAX_DOTS } from './law-figure';

interface Details {
  found: Found;
  relations: Judged[];
  data: Data;
  kept: number[];
  tolerance: number | undefined;
  defect: number | null;
}

const MAX_LAWS_DRAWN = 4;

function termFigure({ found, relations, tolerance }: Details): Plot {
  const visits = [
    ...found.ideal.map((term, k) => ({ term, residual: found.idealResiduals[k], name: 'Independent' })),
    ...relations.map(({ borderTerm, residual, forced }) => ({
      term: borderTerm,
      residual,
      name: forced ? 'Forced' : 'Relation',
    })),
  ].sort((a, b) => compareTerms(a.term, b.term));
  const floor = Number.EPSILON * (maximum(visits.map(({ residual }) => residual)) || 1);
  const styles: Record<string, Series['style']> = { Independent: 'circles', Relation: 'points', Forced: 'crosses' };
  const series = Object.entries(styles).flatMap(([name, style]): Series[] => {
    const own = visits.flatMap((visit, k) => (visit.name === name ? [k] : []));
    const parameter = { label: 'Degree', values: own.map((k) => sum(visits[k].term)) };
    const y = own.map((k) => Math.max(visits[k].residual, floor));
    return own.length > 0 ? [{ name, style, x: own.map((k) => k + 1), y, parameter }] : [];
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

function rowFigure(laws: Judged[], { data, kept }: Details): Plot[] {
  if (laws.length === 0) return [];
  const rows = spreadOver(kept.length, MAX_DOTS);
  const values = tabulator(laws.map(({ polynomial }) => polynomial))(partOf(data.U, rows, null));
  const isReal = 'data' in values;
  const series = laws.map((_, channel): Series => {
    const { re, im } = complexMatrix.column(complexMatrix.from(values), channel);
    const y = isReal ? re : re.map((value, i) => Math.hypot(value, im[i]));
    return {
      name: 'Residual',
      x: rows.map((i) => kept[i] + 1),
      y,
      style: rows.length > 50 ? 'dots' : 'points',
      channel,
    };
  });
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

export function presentRelations(details: Details, model: MeasurementsModel): View {
  const { found, relations, data, kept, defect } = details;
  const laws = lawsOf(found, relations);
  const drawn = laws.slice(0, MAX_LAWS_DRAWN);
  const multiples = relations.filter((relation) => !relation.forced && !laws.includes(relation));
  const rows = `${counted(kept.length, 'row')} of ${counted(data.names.length, 'column')}`;
  return {
    summary:
      laws.length > 0
        ? `Found ${counted(laws.length, 'law')} in ${rows}, the simplest of degree ${sum(laws[0].borderTerm)}.`
        : `Found no law in ${rows}. Try a higher degree or a larger tolerance.`,
    values: [
      { label: 'Laws', value: laws.length },
      { label: 'Independent terms', value: found.ideal.length },
      { label: 'Rows used', value: kept.length },
      { label: 'Search', value: found.complete ? 'complete' : 'stopped at the highest degree' },
      ...(defect === null ? [] : [{ label: 'Defect', value: defect }]),
    ],
    figures: [
      ...drawn.flatMap((law, k) => lawFigure(law, k + 1, data, model)),
      termFigure(details),
      ...rowFigure(drawn, details),
    ],
    tables: [
      ...relationTable('laws', 'Laws', laws, data, unitsNote(data.names, model.units) + COPY_NOTE),
      ...relationTable(
        'multiples',
        'Consequences',
        multiples,
        data,
        "Each is led by a multiple of an earlier relation's border term.",
      ),
      ...relationTable(
        'forced',
        'Forced relations',
        relations.filter(({ forced }) => forced),
        data,
        'These only keep the set of terms closed. They are not laws.',
      ),
    ],
  };
}
