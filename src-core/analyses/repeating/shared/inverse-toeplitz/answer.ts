/** The result for a generator, and how it is shown. */
import { formatNumber } from '../../../../base/format';
import type { Figure, Table, View } from '../../../../figures/view';
import { conditionNumber } from '../../../../linalg/svd';
import { indices } from '../../../../linalg/vector';
import { dealByRank, type Search } from '../../../../methods/inverse/toeplitz/search';
import { distance, type Classes } from '../../../../methods/inverse/toeplitz/structure';
import type { DetailedResult } from '../../../analysis';
import { conditionWarnings } from '../../../shared/conditioning';
import { convergenceFigure } from '../../../shared/convergence';

interface Common {
  method: string;
  residual: number;
  condition: number;
  iterations: number;
  history: number[];
}

type Details = { name: string; wanted: Float64Array; achieved: Float64Array }[];

/** Decomposes the generator as it is reported. `targets` are normalised; null deals them out by rank. */
export function assess<Own extends object, Name extends string>(
  search: Search,
  generator: Float64Array,
  targets: Classes | null,
  names: readonly Name[],
  own: Own & { method: string },
): DetailedResult<Own & Record<Name, Float64Array> & Common, Details> {
  const { mean, spread, structure } = search;
  const { values, vectors } = search.visit(search.fromUser(generator));
  const wanted = targets ?? dealByRank(search.targets, values);
  const inUserUnits = (list: Float64Array): Float64Array => list.map((value) => value * spread + mean);
  const details = names.map((name, c) => ({ name, wanted: inUserUnits(wanted[c]), achieved: inUserUnits(values[c]) }));
  const residual = distance(values, wanted) * spread;
  const condition = conditionNumber(structure.jacobian(vectors));
  const history = spread ? search.history.map((error) => error * spread) : [0];
  const classes = Object.fromEntries(details.map(({ name, achieved }) => [name, achieved])) as Record<
    Name,
    Float64Array
  >;
  return {
    fields: { ...own, ...classes, residual, condition, iterations: history.length - 1, history },
    warnings: conditionWarnings(condition),
    details,
  };
}

export function presentAnswer(
  { fields, details }: DetailedResult<Common, Details>,
  what: string,
  figure: Figure,
  table: Table,
): View {
  const classes = details.map((part) => ({
    ...part,
    name: part.name.replace(/[A-Z]/, (c) => `, ${c.toLowerCase()}`),
  }));
  const series = classes.flatMap(({ name, wanted, achieved }) => {
    const x = indices(wanted.length).map((i) => i + 1);
    return [
      { name: `Wanted, ${name}`, x, y: wanted, style: 'circles' as const },
      { name: `Achieved, ${name}`, x, y: achieved, style: 'crosses' as const },
    ];
  });
  return {
    summary: `${what} has the wanted eigenvalues, to within ${formatNumber(fields.residual, 2)}.`,
    values: [
      { label: 'Method', value: fields.method },
      { label: 'Steps', value: fields.iterations },
      { label: 'Eigenvalue error', value: fields.residual },
      { label: 'Condition number', value: fields.condition },
    ],
    figures: [
      {
        type: 'plot',
        id: 'spectrum',
        title: 'Eigenvalues by parity',
        x: { label: 'Place within its parity', integer: true },
        panels: [{ y: { label: 'Eigenvalue' }, series }],
      },
      figure,
      convergenceFigure('Eigenvalue error', fields.history, { first: 0 }),
    ],
    tables: [
      table,
      {
        id: 'eigenvalues',
        title: 'Eigenvalues',
        columns: [{ label: 'Parity' }, { label: 'Wanted' }, { label: 'Achieved' }],
        rows: classes.flatMap(({ name, wanted, achieved }) =>
          Array.from(wanted, (value, i) => [name, value, achieved[i]]),
        ),
      },
    ],
  };
}
