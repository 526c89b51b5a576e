import { counted } from '../../../base/format';
import type { Plot, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import { realParts } from '../../../methods/polynomials/pencil/conjugates';
import type { Solved } from '../../../methods/polynomials/solve-model';
import { usesConjugate, type PolynomialSystemModel } from '../../../models/polynomial-system';
import { hasRealCoefficients, mapCoefficients } from '../../../numerics/multivariate/polynomial';
import { rootSeries } from '../../shared/pole-map';
import {
  cutNote,
  equationTable,
  methodFigures,
  methodValues,
  MOST,
  pairsPlot,
  planePlot,
  scanValues,
  withPoints,
} from '../../shared/polynomials/figures';
import type { SolverOptions } from '../../shared/polynomials/options';
import { rangeAround, zeroCurve } from '../../shared/polynomials/zero-curves';

const MAX_CURVES = 6;

function crossings(
  { equations: { polynomials }, solutions }: Solved,
  model: PolynomialSystemModel,
  box: SolverOptions['box'],
): Plot {
  const conjugated = usesConjugate(model);
  const points = conjugated
    ? solutions.map(({ point: [z] }) => [z.re, z.im])
    : solutions.filter(({ real }) => real).map(({ point }) => point.map(({ re }) => re));
  const window = [0, 1].map((j) => box?.[j] ?? rangeAround(points.map((point) => point[j])));
  const curves = polynomials.slice(0, MAX_CURVES).flatMap((p, k) => {
    const parts = conjugated
      ? realParts(p)
      : hasRealCoefficients(p)
        ? [p]
        : [p, mapCoefficients(p, ({ im }) => complex.of(im))];
    return parts.map((part, side) =>
      zeroCurve(`Equation ${k + 1}${parts.length > 1 ? [', real part', ', imaginary part'][side] : ''}`, part, window),
    );
  });
  return planePlot(
    {
      id: 'zero-curves',
      title: 'Zero curves',
      caption: 'Each equation holds along its curve, and the solutions lie where they all meet.',
    },
    conjugated ? ['Re', 'Im'].map((part) => `${part} ${model.variables[0]}`) : model.variables,
    window,
    curves,
    [{ name: 'Solutions', style: 'circles', points }],
  );
}

function complexPlane({ solutions }: Solved, names: string[]): Plot {
  const shown = names.slice(0, MOST.variables);
  const series = shown.flatMap((_, channel) =>
    [true, false].map((kind) => ({
      ...rootSeries(
        kind ? 'Real solutions' : 'Complex solutions',
        solutions.filter(({ real }) => real === kind).map(({ point }) => point[channel]),
        kind ? 'circles' : 'crosses',
      ),
      channel,
    })),
  );
  return {
    type: 'plot',
    id: 'complex-solutions',
    title: 'Solutions in the complex plane',
    x: { label: 'Real part' },
    channels: shown,
    panels: [{ y: { label: 'Imaginary part' }, series: withPoints(series) }],
  };
}

export function presentSolutions(solved: Solved, model: PolynomialSystemModel, { box, domain }: SolverOptions): View {
  const { solutions, method, details, equations } = solved;
  const names = model.variables;
  const conjugated = usesConjugate(model);
  const points = solutions.filter(({ real }) => real).map(({ point }) => point.map(({ re }) => re));
  const onlyReal = domain === 'real' && !conjugated;
  const noun = onlyReal ? 'real solution' : 'solution';
  const found = `${solutions.length === 0 ? `no ${noun}` : counted(solutions.length, noun)}${box?.length ? ' in the box' : ''}`;
  const isScanned = method === 'multiresultant';
  const figures: Plot[] = [];
  if (equations.variableCount === 2) figures.push(crossings(solved, model, box));
  if (names.length > 2 && points.length > 0)
    figures.push(
      pairsPlot({ id: 'solutions', title: 'Real solutions' }, names, [{ name: 'Solutions', style: 'circles', points }]),
    );
  if (!conjugated && solutions.length > 0 && (names.length === 1 || points.length < solutions.length))
    figures.push(complexPlane(solved, names));
  const shown = names.slice(0, MOST.variables);
  return {
    summary: `${isScanned ? 'The search found' : 'The system has'} ${found}${onlyReal || conjugated || solutions.length === 0 ? '' : `, ${points.length} of them real`}.`,
    values: [{ label: 'Solutions', value: solutions.length }, ...methodValues(method, details), ...scanValues(solved)],
    figures: [...figures, ...methodFigures(details, names)],
    tables: [
      {
        id: 'solutions',
        title: 'Solutions',
        columns: [
          'Number',
          ...shown,
          ...(conjugated ? [`|${names[0]}|`] : []),
          'Multiplicity',
          'Backward error',
          'Sensitivity',
          ...(isScanned ? ['Found by'] : []),
        ].map((label) => ({ label })),
        rows: solutions
          .slice(0, MOST.rows)
          .map(({ point, real, multiplicity, backwardError, sensitivity, foundByScan }, k) => [
            k + 1,
            ...shown.map((_, j) => (real ? point[j].re : point[j])),
            ...(conjugated ? [complex.abs(point[0])] : []),
            multiplicity,
            backwardError,
            sensitivity,
            ...(isScanned ? [foundByScan ? 'the plotted scans' : 'the matrix of all multiples only'] : []),
          ]),
        note: cutNote(solutions.length, names.length),
      },
      equationTable(model, equations.polynomials),
    ].filter(({ rows }) => rows.length > 0),
  };
}
