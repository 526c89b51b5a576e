import { counted, formatNumber } from '../../../base/format';
import type { Plot, Series, Table, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import { selectDense } from '../../../linalg/dense';
import type { CandidateFit } from '../../../methods/relations/fit/candidates';
import type { ColumnFit } from '../../../methods/relations/fit/fit-column';
import { lawsOf } from '../../../methods/relations/search/assess';
import { completeRows, spreadIndices } from '../../../methods/relations/table/rows';
import { tabulator } from '../../../methods/relations/table/tabulate';
import type { MeasurementsModel } from '../../../models/measurements';
import { nameToTex } from '../../../numerics/formula/tex';
import { formulaNames } from '../../../values/polynomials';
import { COPY_NOTE, shortFormula } from '../../shared/relations/formulas';
import {
  drawnValues,
  MAX_ROWS_DRAWN,
  physicalExtents,
  relationTable,
  rowStyle,
  unitsNote,
} from '../shared/relations/present';
import { findTarget, type FitRelationRequest } from './options';

interface Quantity {
  label: string;
  unit?: string;
}

/** The fitted rows, or the rows held back. */
interface RowSet {
  name: string;
  rmsError(candidate: CandidateFit): number;
}

function rowSetsOf({ search, target }: ColumnFit): RowSet[] {
  const fitted = search.table.U.rows;
  const heldBack = target.rows - fitted;
  const sets: RowSet[] = [{ name: 'fitted rows', rmsError: ({ residual }) => residual / Math.sqrt(fitted) }];
  if (heldBack > 0) {
    sets.push({
      name: 'rows held back',
      rmsError: ({ validationResidual = 0 }) => validationResidual / Math.sqrt(heldBack),
    });
  }
  return sets;
}

/** `kept` holds the place of each complete row in the table. */
function rowFigure(fit: ColumnFit, kept: readonly number[], { label, unit }: Quantity): Plot {
  const rows = spreadIndices(kept.length, MAX_ROWS_DRAWN);
  const { polynomial } = fit.candidates[fit.chosen];
  const measured = selectDense(fit.target, rows, null);
  const modelled = tabulator([polynomial])(selectDense(fit.scaledInputs, rows, null));
  const isReal = 'data' in measured && 'data' in modelled;
  const x = rows.map((i) => kept[i] + 1);
  const fittedCount = rows.filter((i) => i < fit.search.table.U.rows).length;

  function splitSeries(values: Dense, style: Series['style']): Series[] {
    const y = drawnValues(values, 0, isReal);
    const fitted = { name: 'Model, fitted rows', x: x.slice(0, fittedCount), y: y.slice(0, fittedCount), style };
    const heldBack = { name: 'Model, rows held back', x: x.slice(fittedCount), y: y.slice(fittedCount), style };
    return [fitted, heldBack].filter((series) => series.x.length > 0);
  }

  const style = rowStyle(rows.length);
  const dots = { name: 'Measured', x, y: drawnValues(measured, 0, isReal), style, muted: true };
  return {
    type: 'plot',
    id: 'fit-by-row',
    title: 'Measured and modelled',
    x: { label: 'Row', integer: true },
    panels: [
      {
        y: { label: isReal ? label : `Modulus of ${label}`, unit },
        series: [dots, ...splitSeries(modelled, 'line')],
        marks: fittedCount < rows.length ? [{ label: 'Held back', x: x[fittedCount] }] : [],
      },
      { y: { label: 'Error', unit }, series: splitSeries(complexMatrix.subtract(measured, modelled), style) },
    ],
  };
}

function sizeFigure({ candidates, chosen }: ColumnFit, rowSets: RowSet[], unit?: string): Plot {
  const series = rowSets.map(({ name, rmsError }): Series => ({
    name: `Model, ${name}`,
    x: candidates.map(({ size }) => size),
    y: candidates.map(rmsError),
    style: candidates.length > 1 ? 'line' : 'points',
  }));
  const arePositive = rowSets.every(({ rmsError }) => candidates.every((candidate) => rmsError(candidate) > 0));
  return {
    type: 'plot',
    id: 'fit-by-size',
    title: 'Error against the number of terms',
    caption: 'Terms that no longer lower the error on the rows held back only fit noise.',
    x: { label: 'Terms', integer: true },
    panels: [
      {
        y: { label: 'RMS error', unit, scale: arePositive ? 'log' : 'linear' },
        series,
        marks: [{ label: 'Chosen', x: candidates[chosen].size }],
      },
    ],
  };
}

function tablesOf({ search, candidates, chosen }: ColumnFit, model: MeasurementsModel, targetColumn: number): Table[] {
  const { table } = search;
  const names = formulaNames(model.variables);
  const target = names[targetColumn];
  const { text, tex } = shortFormula(candidates[chosen].physical, table.names, physicalExtents(table));
  const formula = {
    id: 'fit',
    title: 'Model',
    columns: [{ label: 'Formula' }],
    rows: [[{ text: `${target} = ${text}`, tex: `${nameToTex(target)} = ${tex}` }]],
    note: unitsNote(names, model.units) + COPY_NOTE,
  };
  const note = 'Their border terms are redundant, and were left out of the model.';
  return [formula, ...relationTable({ id: 'laws', title: 'Laws among the inputs', note }, lawsOf(search), table)];
}

export function presentFit(fit: ColumnFit, { model, options }: FitRelationRequest): View {
  const targetColumn = findTarget(options.target, model.variables);
  const label = options.target;
  const unit = model.units?.[targetColumn] || undefined;
  const best = fit.candidates[fit.chosen];
  const rowSets = rowSetsOf(fit);
  const judging = rowSets.at(-1)!;
  const error = formatNumber(judging.rmsError(best), 3) + (unit ? ` ${unit}` : '');
  return {
    summary: `A polynomial of ${counted(best.size, 'term')} gives ${label} with an RMS error of ${error} on the ${judging.name}.`,
    values: [
      { label: 'Terms', value: best.size },
      ...rowSets.map(({ name, rmsError }) => ({ label: `RMS error, ${name}`, value: rmsError(best), unit })),
      { label: 'Models compared', value: fit.candidates.length },
    ],
    figures: [rowFigure(fit, completeRows(model).kept, { label, unit }), sizeFigure(fit, rowSets, unit)],
    tables: tablesOf(fit, model, targetColumn),
  };
}
