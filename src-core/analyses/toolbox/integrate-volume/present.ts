import { counted, formatNumber } from '../../../base/format';
import type { Table, View } from '../../../figures/view';
import type { Cover } from '../../../methods/quadrature/cover';
import type { Integral } from '../../../methods/quadrature/integrand';
import type { DetailedResult } from '../../analysis';
import { refinementFigure, sectionFigures } from '../shared/solids/figures';
import type { IntegralFields } from './results';

/** There is one integral, or one for each point. */
export type IntegralResult = DetailedResult<IntegralFields, { cover: Cover; integrals: Integral[] }>;

function potentialTable(points: number[][], integrals: Integral[]): Table {
  return {
    id: 'potentials',
    title: 'Potentials',
    columns: ['x', 'y', 'z', 'Potential', 'Estimated error'].map((label) => ({ label })),
    rows: integrals.map(({ values, errors }, k) => [...points[k], values[0], errors[0]]),
  };
}

export function presentIntegral({ fields, details: { cover, integrals } }: IntegralResult, points?: number[][]): View {
  const [first] = integrals;
  return {
    summary: points
      ? `The potential at ${counted(points.length, 'point')}.`
      : `The integral is ${formatNumber(first.values[0])}, with an estimated error of ${formatNumber(first.errors[0])}.`,
    values: [{ label: 'Method', value: fields.method }],
    figures: [...sectionFigures(cover), refinementFigure(first)],
    tables: points ? [potentialTable(points, integrals)] : [],
  };
}
