import { counted } from '../../../base/format';
import type { Cell, KeyValue, Plot, Table, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import type { Complex } from '../../../linalg/types';
import { inRealVariables } from '../../../methods/polynomials/bivariate-pencil/conjugates';
import { realCoordinates } from '../../../methods/polynomials/roots/point';
import type { PolynomialSolverDetails, SolvedModel } from '../../../methods/polynomials/solve-model';
import { usesConjugate, type PolynomialSystemModel } from '../../../models/polynomial-system';
import { rangeAround } from '../../../numerics/multivariate/box';
import { hasRealCoefficients, mapCoefficients, type Multivariate } from '../../../numerics/multivariate/polynomial';
import { zeroCurves } from '../../../numerics/multivariate/zero-curves';
import { rootSeries } from '../../shared/pole-map';
import {
  MAX_VARIABLES_SHOWN,
  pairsPlot,
  planePlot,
  scanFigures,
  withoutEmptySeries,
} from '../../shared/polynomials/figures';
import { cutPointsNote, equationTable, MAX_ROWS_SHOWN, scanValues } from '../../shared/polynomials/tables';
import type { SolvePolynomialsRequest } from './options';

/** The curves of more equations would hide each other. */
const MAX_EQUATIONS_DRAWN = 6;
/** The scaled variables are near 1, so a larger eigenvalue would shrink the others to a dot. */
const MAX_EIGENVALUE_DRAWN = 100;

function realSolutions({ solutions }: SolvedModel): number[][] {
  return solutions.filter(({ real }) => real).map(({ point }) => realCoordinates(point));
}

/** The polynomials whose real parts vanish where a point of the plane meets the equation. */
function partsToDraw(p: Multivariate, isConjugated: boolean): Multivariate[] {
  if (isConjugated) return inRealVariables(p);
  if (hasRealCoefficients(p)) return [p];
  return [p, mapCoefficients(p, ({ im }) => complex.of(im))];
}

function zeroCurveFigure(solved: SolvedModel, { model, options }: SolvePolynomialsRequest): Plot {
  const isConjugated = usesConjugate(model);
  const points = isConjugated ? solved.solutions.map(({ point: [z] }) => [z.re, z.im]) : realSolutions(solved);
  const window = [0, 1].map((j) => options.box?.[j] ?? rangeAround(points.map((point) => point[j])));
  const curves = solved.equations.polynomials.slice(0, MAX_EQUATIONS_DRAWN).flatMap((p, k) => {
    const parts = partsToDraw(p, isConjugated);
    const suffixes = parts.length > 1 ? [', real part', ', imaginary part'] : [''];
    return parts.map((part, side) => ({ name: `Equation ${k + 1}${suffixes[side]}`, ...zeroCurves(part, window) }));
  });
  const titles = {
    id: 'zero-curves',
    title: 'Zero curves',
    caption: 'Each equation holds along its curve, and the solutions lie where they all meet.',
  };
  const [first] = model.variables;
  const names = isConjugated ? [`Re ${first}`, `Im ${first}`] : model.variables;
  return planePlot(titles, names, window, curves, [{ name: 'Solutions', style: 'circles', points }]);
}

function complexPlaneFigure({ solutions }: SolvedModel, names: string[]): Plot {
  const shown = names.slice(0, MAX_VARIABLES_SHOWN);
  const series = shown.flatMap((_, channel) => {
    const values = (isReal: boolean): Complex[] =>
      solutions.filter(({ real }) => real === isReal).map(({ point }) => point[channel]);
    return [
      { ...rootSeries('Real solutions', values(true), 'circles'), channel },
      { ...rootSeries('Complex solutions', values(false), 'crosses'), channel },
    ];
  });
  return {
    type: 'plot',
    id: 'complex-solutions',
    title: 'Solutions in the complex plane',
    x: { label: 'Real part' },
    channels: shown,
    panels: [{ y: { label: 'Imaginary part' }, series: withoutEmptySeries(series) }],
  };
}

function pencilFigure({ eigenvalues = [] }: PolynomialSolverDetails): Plot[] {
  const near = eigenvalues.filter((value) => complex.abs(value) < MAX_EIGENVALUE_DRAWN);
  if (near.length === 0) return [];
  const distant = eigenvalues.length - near.length;
  const leftOut = distant > 0 ? ` Left out: ${counted(distant, 'distant one')}.` : '';
  return [
    {
      type: 'plot',
      id: 'pencil-spectrum',
      title: "The pencil's eigenvalues",
      caption: `Each real solution is an eigenvalue x + iy, in the scaled variables. The others come from complex solutions.${leftOut}`,
      x: { label: 'Real part' },
      panels: [{ y: { label: 'Imaginary part' }, series: [rootSeries('Eigenvalues', near)] }],
    },
  ];
}

function figuresOf(solved: SolvedModel, request: SolvePolynomialsRequest): Plot[] {
  const names = request.model.variables;
  const count = solved.solutions.length;
  const points = realSolutions(solved);
  const figures: Plot[] = [];
  if (solved.equations.variableCount === 2) figures.push(zeroCurveFigure(solved, request));
  if (names.length > 2 && points.length > 0) {
    const titles = { id: 'solutions', title: 'Real solutions' };
    figures.push(pairsPlot(titles, names, [{ name: 'Solutions', style: 'circles', points }]));
  }
  const isNotAllDrawn = names.length === 1 || points.length < count;
  if (!usesConjugate(request.model) && count > 0 && isNotAllDrawn) figures.push(complexPlaneFigure(solved, names));
  return [...figures, ...pencilFigure(solved.details), ...scanFigures(solved.details, names)];
}

function solutionTable({ solutions, method }: SolvedModel, model: PolynomialSystemModel): Table {
  const names = model.variables.slice(0, MAX_VARIABLES_SHOWN);
  const hasModulus = usesConjugate(model);
  const isScanned = method === 'multiresultant';
  const labels = ['Number', ...names];
  if (hasModulus) labels.push(`|${names[0]}|`);
  labels.push('Multiplicity', 'Backward error', 'Sensitivity');
  if (isScanned) labels.push('Found by');

  const rows = solutions.slice(0, MAX_ROWS_SHOWN).map((solution, k) => {
    const point = solution.point.slice(0, names.length);
    const row: Cell[] = [k + 1, ...(solution.real ? realCoordinates(point) : point)];
    if (hasModulus) row.push(complex.abs(point[0]));
    row.push(solution.multiplicity, solution.backwardError, solution.sensitivity);
    if (isScanned) row.push(solution.foundByScan ? 'the plotted scans' : 'the matrix of all multiples only');
    return row;
  });
  return {
    id: 'solutions',
    title: 'Solutions',
    columns: labels.map((label) => ({ label })),
    rows,
    note: cutPointsNote(solutions.length, model.variables.length),
  };
}

function sizeValues({ pencilSize, degree, nullity, monomialCount, corank }: PolynomialSolverDetails): KeyValue[] {
  const sizes = {
    'Order of the pencil': pencilSize,
    'Macaulay degree': degree,
    Monomials: monomialCount,
    'Order of the eigenproblem': nullity ?? corank,
  };
  return Object.entries(sizes).flatMap(([label, value]) => (value === undefined ? [] : [{ label, value }]));
}

function summaryOf(solved: SolvedModel, { model, options }: SolvePolynomialsRequest): string {
  const count = solved.solutions.length;
  const isConjugated = usesConjugate(model);
  const noun = options.domain === 'real' && !isConjugated ? 'real solution' : 'solution';
  const opening = solved.method === 'multiresultant' ? 'The search found' : 'The system has';
  const found = count === 0 ? `no ${noun}` : counted(count, noun);
  const where = options.box?.length ? ' in the box' : '';
  const hasBothKinds = options.domain === 'complex' && !isConjugated && count > 0;
  const realOnes = hasBothKinds ? `, ${realSolutions(solved).length} of them real` : '';
  return `${opening} ${found}${where}${realOnes}.`;
}

export function presentSolutions(solved: SolvedModel, request: SolvePolynomialsRequest): View {
  const { model } = request;
  const tables = [solutionTable(solved, model), equationTable(model, solved.equations.polynomials)];
  return {
    summary: summaryOf(solved, request),
    values: [
      { label: 'Solutions', value: solved.solutions.length },
      { label: 'Method', value: solved.method },
      ...sizeValues(solved.details),
      ...scanValues(solved),
    ],
    figures: figuresOf(solved, request),
    tables: tables.filter(({ rows }) => rows.length > 0),
  };
}
