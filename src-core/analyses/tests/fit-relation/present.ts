import { counted, formatNumber } from '../../../base/format';
import type { Plot, Series, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { Dense } from '../../../linalg/complex-matrix';
import type { Data, Judged } from '../../../methods/relations/evidence';
import type { Candidate } from '../../../methods/relations/fit/candidates';
import { partOf, spreadOver } from '../../../methods/relations/samples';
import type { Found } from '../../../methods/relations/search/found';
import { tabulator } from '../../../methods/relations/tabulate';
import type { MeasurementsModel } from '../../../models/measurements';
import { nameToTex } from '../../../numerics/formula/tex';
import type { Multivariate } from '../../../numerics/multivariate/polynomial';
import { formulaNames } from '../../../values/polynomials';
import { COPY_NOTE, extentsOf, formulaOf, lawsOf, relationTable, unitsNote } from '../../shared/relations/formulas';

interface Details {
  found: Found;
  relations: Judged[];
  /** Of the fitted rows; `U` and `measured` hold the rows held back too. */
  data: Data;
  U: Dense;
  measured: Dense;
  kept: number[];
  candidates: Candidate[];
  fit: Candidate;
  physical: Multivariate;
  /** The target's column. */
  place: number;
}

const MAX_ROWS_DRAWN = 2000;

function rowFigure({ data, U, measured, kept, fit }: Details, label: string, unit?: string): Plot {
  const rows = spreadOver(kept.length, MAX_ROWS_DRAWN);
  const got = partOf(measured, rows, null);
  const modelled = tabulator([fit.polynomial])(partOf(U, rows, null));
  const isReal = 'data' in got && 'data' in modelled;
  const shown = (values: Dense): number[] => {
    const { re, im } = complexMatrix.from(values);
    return Array.from(re, (value, i) => (isReal ? value : Math.hypot(value, im[i])));
  };
  const x = rows.map((i) => kept[i] + 1);
  const cut = rows.filter((i) => i < data.U.rows).length;
  const inTwo = (y: number[], style: Series['style']): Series[] =>
    [
      { name: 'Model, fitted rows', x: x.slice(0, cut), y: y.slice(0, cut), style },
      { name: 'Model, rows held back', x: x.slice(cut), y: y.slice(cut), style },
    ].filter((series) => series.x.length > 0);
  const style = rows.length > 50 ? 'dots' : 'points';
  const marks = cut < rows.length ? [{ label: 'Held back', x: x[cut] }] : [];
  return {
    type: 'plot',
    id: 'fit-by-row',
    title: 'Measured and modelled',
    x: { label: 'Row', integer: true },
    panels: [
      {
        y: { label: isReal ? label : `Modulus of ${label}`, unit },
        series: [{ name: 'Measured', x, y: shown(got), style, muted: true }, ...inTwo(shown(modelled), 'line')],
        marks,
      },
      { y: { label: 'Error', unit }, series: inTwo(shown(complexMatrix.subtract(got, modelled)), style) },
    ],
  };
}

export function presentFit(details: Details, model: MeasurementsModel): View {
  const { found, relations, data, kept, candidates, fit, physical, place } = details;
  const label = model.variables[place];
  const unit = model.units?.[place] || undefined;
  const names = formulaNames(model.variables);
  const fitted = data.U.rows;
  const heldBack = kept.length - data.U.rows;
  const errorsOf = ({ residual, validationResidual = 0 }: Candidate): number[] =>
    heldBack > 0
      ? [residual / Math.sqrt(fitted), validationResidual / Math.sqrt(heldBack)]
      : [residual / Math.sqrt(fitted)];
  const errors = errorsOf(fit);
  const parts = ['fitted rows', 'rows held back'];
  const { text, tex } = formulaOf(physical, data.names, extentsOf(data));
  const sizeFigure: Plot = {
    type: 'plot',
    id: 'fit-by-size',
    title: 'Error against the number of terms',
    caption: 'Terms that no longer lower the error on the rows held back only fit noise.',
    x: { label: 'Terms', integer: true },
    panels: [
      {
        y: {
          label: 'RMS error',
          unit,
          scale: candidates.every((other) => errorsOf(other).every((error) => error > 0)) ? 'log' : 'linear',
        },
        series: errors.map((_, k) => ({
          name: `Model, ${parts[k]}`,
          x: candidates.map(({ size }) => size),
          y: candidates.map((other) => errorsOf(other)[k]),
          style: candidates.length > 1 ? 'line' : 'points',
        })),
        marks: [{ label: 'Chosen', x: fit.size }],
      },
    ],
  };
  return {
    summary: `A polynomial of ${counted(fit.size, 'term')} gives ${label} with an RMS error of ${formatNumber(errors.at(-1)!, 3)}${unit ? ` ${unit}` : ''} on the ${parts[errors.length - 1]}.`,
    values: [
      { label: 'Terms', value: fit.size },
      ...errors.map((value, k) => ({ label: `RMS error, ${parts[k]}`, value, unit })),
      { label: 'Models compared', value: candidates.length },
    ],
    figures: [rowFigure(details, label, unit), sizeFigure],
    tables: [
      {
        id: 'fit',
        title: 'Model',
        columns: [{ label: 'Formula' }],
        rows: [[{ text: `${names[place]} = ${text}`, tex: `${nameToTex(names[place])} = ${tex}` }]],
        note: unitsNote(names, model.units) + COPY_NOTE,
      },
      ...relationTable(
        'laws',
        'Laws among the inputs',
        lawsOf(found, relations),
        data,
        'Their border terms are redundant, and were left out of the model.',
      ),
    ],
  };
}
