import { counted } from '../../../base/format';
import type { Plot, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { indexOfMaximum, linspace } from '../../../linalg/vector';
import type { Range } from '../../../methods/polynomials/multiresultant/solve';
import type { Solved } from '../../../methods/polynomials/solve-model';
import type { PolynomialSystemModel } from '../../../models/polynomial-system';
import { poleMap, rootSeries } from '../../shared/pole-map';
import {
  cutNote,
  equationTable,
  methodFigures,
  methodValues,
  MOST,
  pairsPlot,
  planePlot,
  scanValues,
  type PointGroup,
} from '../../shared/polynomials/figures';
import { rangeAround, zeroCurve } from '../../shared/polynomials/zero-curves';
import { trajectories } from './trajectories';

export interface Equilibrium {
  state: number[];
  multiplicity: number;
  eigenvalues: Complex[];
  stability: 'stable' | 'unstable' | 'inconclusive';
}

const MARKS = [
  { stability: 'stable', name: 'Stable', style: 'points' },
  { stability: 'unstable', name: 'Unstable', style: 'crosses' },
  { stability: 'inconclusive', name: 'Inconclusive', style: 'circles' },
] as const;

function phasePlane(equilibria: Equilibrium[], { equations }: Solved, names: string[], box?: Range[]): Plot {
  const titles = { id: 'phase-plane', title: 'Phase plane' };
  const groups = MARKS.map(({ stability, name, style }): PointGroup => ({
    name,
    style,
    points: equilibria
      .filter((found) => found.stability === stability)
      .map(({ state }) => (names.length === 1 ? [state[0], 0] : state)),
  }));
  if (names.length > 2) return pairsPlot({ ...titles, title: 'Equilibria' }, names, groups);
  const around = (j: number, fallback?: number): Range =>
    box?.[j] ??
    rangeAround(
      equilibria.map(({ state }) => state[j]),
      fallback,
    );
  const across = around(0);
  if (names.length === 1) {
    const x = linspace(...across, 401);
    const y = x.map((value) => equations.evaluator.values([complex.of(value)]).re[0]);
    const caption = 'The variable grows where its rate is positive.';
    return planePlot(
      { ...titles, caption },
      [names[0], `Rate of ${names[0]}`],
      [across, rangeAround([0, ...y])],
      [{ name: 'Rate', x, y }],
      groups,
    );
  }
  // Where all equilibria have the velocity 0, the fastest eigenvalue says how far it swings.
  const pace = Math.max(0, ...equilibria.flatMap(({ eigenvalues }) => eigenvalues.map(complex.abs))) || 1;
  const window = [across, around(1, (pace * (across[1] - across[0])) / 3)];
  const nullclines = equations.polynomials.map((p, j) => ({
    ...zeroCurve(`${names[j]} at rest`, p, window),
    style: 'dashed' as const,
  }));
  const caption = 'Along each dashed curve one rate is zero, and the equilibria lie where they cross.';
  return planePlot(
    { ...titles, caption },
    names,
    window,
    [trajectories(equations.evaluator, window), ...nullclines],
    groups,
  );
}

export function presentEquilibria(
  equilibria: Equilibrium[],
  solved: Solved,
  model: PolynomialSystemModel,
  box?: Range[],
): View {
  const names = model.variables;
  const kinds = MARKS.map((mark) => ({
    ...mark,
    members: equilibria.filter(({ stability }) => stability === mark.stability),
  }));
  const tally = kinds
    .filter(({ members }) => members.length > 0)
    .map(({ members, stability }) => `${members.length} ${stability}`);
  const where = box?.length ? ' in the box' : '';
  const spectra = poleMap(
    kinds.map(({ name, style, members }) =>
      rootSeries(
        name,
        members.flatMap(({ eigenvalues }) => eigenvalues),
        style,
      ),
    ),
    undefined,
    'Eigenvalues of the linearisations',
  );
  return {
    summary:
      equilibria.length === 0
        ? `The model has no equilibrium${where}.`
        : `The model has ${counted(equilibria.length, 'equilibrium', 'equilibria')}${where}: ${tally.join(', ')}.`,
    values: [
      { label: 'Equilibria', value: equilibria.length },
      { label: 'Stable', value: kinds[0].members.length },
      ...methodValues(solved.method, {}),
      ...scanValues(solved),
    ],
    figures: [
      ...(equilibria.length > 0 || names.length <= 2 ? [phasePlane(equilibria, solved, names, box)] : []),
      ...(equilibria.length > 0 ? [spectra] : []),
      ...methodFigures({ scans: solved.details.scans }, names),
    ],
    tables: [
      {
        id: 'equilibria',
        title: 'Equilibria',
        columns: [
          ...['Number', ...names.slice(0, MOST.variables), 'Stability', 'Multiplicity'].map((label) => ({ label })),
          { label: 'Rightmost eigenvalue', unit: '1/s' },
        ],
        rows: equilibria
          .slice(0, MOST.rows)
          .map(({ state, stability, multiplicity, eigenvalues }, k) => [
            k + 1,
            ...state.slice(0, MOST.variables),
            stability,
            multiplicity,
            eigenvalues[indexOfMaximum(eigenvalues.map(({ re }) => re))],
          ]),
        note: cutNote(equilibria.length, names.length),
      },
      equationTable(model, solved.equations.polynomials, true),
    ].filter(({ rows }) => rows.length > 0),
  };
}
