/** Tables and key values that the analyses of a polynomial model share. */
import type { Cell, KeyValue, Table } from '../../../figures/view';
import type { SolvedModel } from '../../../methods/polynomials/solve-model';
import type { PolynomialSystemModel } from '../../../models/polynomial-system';
import { typeset } from '../../../numerics/formula/tex';
import { degreeOf, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { MAX_VARIABLES_SHOWN } from './figures';

/** What fits a page. */
export const MAX_ROWS_SHOWN = 500;
/** A longer equation is not typeset, and only its start is shown. */
const LONG_EQUATION = { characters: 200, shown: 60 };

/** For `multiresultant`, how many of the solutions the paper's own scans proposed. */
export function scanValues({ foundByScan }: SolvedModel): KeyValue[] {
  if (!foundByScan) return [];
  return [{ label: 'Found by the plotted scans', value: foundByScan.filter(Boolean).length }];
}

function equationCell(text: string, isRate: boolean): Cell {
  if (text.length > LONG_EQUATION.characters) return `${text.slice(0, LONG_EQUATION.shown)} …`;
  return typeset(isRate || text.includes('=') ? text : `${text} = 0`);
}

/** The equations, typeset. `asRates` says that equation k is the rate of variable k. */
export function equationTable(
  model: PolynomialSystemModel,
  polynomials: readonly Multivariate[],
  asRates: boolean = false,
): Table {
  const parameters = Object.entries(model.parameters ?? {}).map(([name, value]) => `${name} = ${value}`);
  const headings = asRates ? ['Rate of', 'Rate'] : ['Number', 'Equation'];
  const shown = model.equations.slice(0, MAX_ROWS_SHOWN);
  return {
    id: 'equations',
    title: asRates ? 'Rates' : 'Equations',
    columns: [...headings, 'Degree', 'Terms'].map((label) => ({ label })),
    rows: shown.map((text, k) => [
      asRates ? model.variables[k] : k + 1,
      equationCell(text, asRates),
      degreeOf(polynomials[k]),
      polynomials[k].terms.length,
    ]),
    note: parameters.length > 0 ? `With ${parameters.join(', ')}.` : undefined,
  };
}

/** The note under a table of points that was cut. */
export function cutPointsNote(rows: number, variables: number): string | undefined {
  if (rows <= MAX_ROWS_SHOWN && variables <= MAX_VARIABLES_SHOWN) return undefined;
  return `At most ${MAX_ROWS_SHOWN} rows and ${MAX_VARIABLES_SHOWN} variables are shown. Export the data for all of them.`;
}
