import { counted } from '../../../base/format';
import type { Plot, Series, Table, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { indexOfMaximum, linspace } from '../../../linalg/vector';
import type { Equilibrium } from '../../../methods/polynomials/equilibria';
import { PolynomialEquations } from '../../../methods/polynomials/roots/equations';
import type { SolvedModel } from '../../../methods/polynomials/solve-model';
import { sketchTrajectories } from '../../../methods/polynomials/trajectories';
import type { PolynomialSystemModel } from '../../../models/polynomial-system';
import { rangeAround, type CoordinateBox, type CoordinateRange } from '../../../numerics/multivariate/box';
import { zeroCurves } from '../../../numerics/multivariate/zero-curves';
import { poleMap, rootSeries } from '../../shared/pole-map';
import {
  MAX_VARIABLES_SHOWN,
  pairsPlot,
  planePlot,
  scanFigures,
  type PointGroup,
} from '../../shared/polynomials/figures';
import { cutPointsNote, equationTable, MAX_ROWS_SHOWN, scanValues } from '../../shared/polynomials/tables';

const MARKS = [
  { stability: 'stable', name: 'Stable', style: 'points' },
  { stability: 'unstable', name: 'Unstable', style: 'crosses' },
  { stability: 'inconclusive', name: 'Inconclusive', style: 'circles' },
] as const;

const PHASE_PLANE = { id: 'phase-plane', title: 'Phase plane' };
/** Points on the curve of one variable's rate. */
const RATE_POINTS = 401;

function withStability(equilibria: Equilibrium[], wanted: Equilibrium['stability']): Equilibrium[] {
  return equilibria.filter(({ stability }) => stability === wanted);
}

/** A state of one variable is drawn where its rate is 0. */
function markedStates(equilibria: Equilibrium[]): PointGroup[] {
  return MARKS.map(({ stability, name, style }) => {
    const states = withStability(equilibria, stability).map(({ state }) => state);
    return { name, style, points: states.map((state) => (state.length === 1 ? [state[0], 0] : state)) };
  });
}

function rangeOfVariable(equilibria: Equilibrium[], j: number, fallback?: number): CoordinateRange {
  const values = equilibria.map(({ state }) => state[j]);
  return rangeAround(values, fallback);
}

function rateFigure(equilibria: Equilibrium[], rates: PolynomialEquations, name: string, box?: CoordinateBox): Plot {
  const across = box?.[0] ?? rangeOfVariable(equilibria, 0);
  const x = linspace(...across, RATE_POINTS);
  const y = x.map((value) => rates.evaluator.values([complex.of(value)]).re[0]);
  const titles = { ...PHASE_PLANE, caption: 'The variable grows where its rate is positive.' };
  const window = [across, rangeAround([0, ...y])];
  return planePlot(titles, [name, `Rate of ${name}`], window, [{ name: 'Rate', x, y }], markedStates(equilibria));
}

function phasePlane(equilibria: Equilibrium[], rates: PolynomialEquations, names: string[], box?: CoordinateBox): Plot {
  const across = box?.[0] ?? rangeOfVariable(equilibria, 0);
  // Where all equilibria have the velocity 0, the fastest eigenvalue says how far it swings.
  const moduli = equilibria.flatMap(({ eigenvalues }) => eigenvalues.map(complex.abs));
  const fastest = Math.max(0, ...moduli) || 1;
  const swing = (fastest * (across[1] - across[0])) / 3;
  const window = [across, box?.[1] ?? rangeOfVariable(equilibria, 1, swing)];

  const trajectories = { name: 'Trajectories', ...sketchTrajectories(rates.evaluator, window), muted: true };
  const nullclines = rates.polynomials.map((p, j): Series => ({
    name: `${names[j]} at rest`,
    ...zeroCurves(p, window),
    style: 'dashed',
  }));
  const caption = 'Along each dashed curve one rate is zero, and the equilibria lie where they cross.';
  return planePlot({ ...PHASE_PLANE, caption }, names, window, [trajectories, ...nullclines], markedStates(equilibria));
}

function stateFigures(
  equilibria: Equilibrium[],
  rates: PolynomialEquations,
  names: string[],
  box?: CoordinateBox,
): Plot[] {
  if (names.length === 1) return [rateFigure(equilibria, rates, names[0], box)];
  if (names.length === 2) return [phasePlane(equilibria, rates, names, box)];
  if (equilibria.length === 0) return [];
  return [pairsPlot({ ...PHASE_PLANE, title: 'Equilibria' }, names, markedStates(equilibria))];
}

function eigenvalueFigures(equilibria: Equilibrium[]): Plot[] {
  if (equilibria.length === 0) return [];
  const series = MARKS.map(({ stability, name, style }) => {
    const values = withStability(equilibria, stability).flatMap(({ eigenvalues }) => eigenvalues);
    return rootSeries(name, values, style);
  });
  return [poleMap(series, undefined, 'Eigenvalues of the linearisations')];
}

function equilibriumTable(equilibria: Equilibrium[], names: string[]): Table {
  const labels = ['Number', ...names.slice(0, MAX_VARIABLES_SHOWN), 'Stability', 'Multiplicity'];
  const rows = equilibria.slice(0, MAX_ROWS_SHOWN).map(({ state, stability, multiplicity, eigenvalues }, k) => {
    const rightmost = eigenvalues[indexOfMaximum(eigenvalues.map(({ re }) => re))];
    return [k + 1, ...state.slice(0, MAX_VARIABLES_SHOWN), stability, multiplicity, rightmost];
  });
  return {
    id: 'equilibria',
    title: 'Equilibria',
    columns: [...labels.map((label) => ({ label })), { label: 'Rightmost eigenvalue', unit: '1/s' }],
    rows,
    note: cutPointsNote(equilibria.length, names.length),
  };
}

function summaryOf(equilibria: Equilibrium[], box?: CoordinateBox): string {
  const where = box?.length ? ' in the box' : '';
  if (equilibria.length === 0) return `The model has no equilibrium${where}.`;
  const tally = MARKS.flatMap(({ stability }) => {
    const count = withStability(equilibria, stability).length;
    return count > 0 ? [`${count} ${stability}`] : [];
  });
  return `The model has ${counted(equilibria.length, 'equilibrium', 'equilibria')}${where}: ${tally.join(', ')}.`;
}

export function presentEquilibria(
  equilibria: Equilibrium[],
  solved: SolvedModel,
  model: PolynomialSystemModel,
  box?: CoordinateBox,
): View {
  const names = model.variables;
  const tables = [equilibriumTable(equilibria, names), equationTable(model, solved.equations.polynomials, true)];
  return {
    summary: summaryOf(equilibria, box),
    values: [
      { label: 'Equilibria', value: equilibria.length },
      { label: 'Stable', value: withStability(equilibria, 'stable').length },
      { label: 'Method', value: solved.method },
      ...scanValues(solved),
    ],
    figures: [
      ...stateFigures(equilibria, solved.equations, names, box),
      ...eigenvalueFigures(equilibria),
      ...scanFigures(solved.details, names),
    ],
    tables: tables.filter(({ rows }) => rows.length > 0),
  };
}
