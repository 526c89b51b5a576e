/** The view of a structure on its lowest modes. */
import { counted, formatFrequency, formatNumber } from '../../../base/format';
import type { Plot, Shapes, Table, View } from '../../../figures/view';
import { column } from '../../../linalg/matrix';
import type { FullStructure, ReducedStructure } from '../../../methods/reduction/second-order';
import type { SecondOrderModel } from '../../../models/second-order';
import { bodeCurves, bodeFigure, type BodeCurve } from '../../shared/bode';
import { shapesThatFit } from '../../shared/shape-limit';
import { errorCurve } from './present';

function summarize({
  modes,
  naturalFrequencies,
  basis,
  sampledError,
  sampledFrequencies = [],
}: ReducedStructure): string {
  const top = formatFrequency(naturalFrequencies[modes - 1]);
  const sizes = `${counted(basis.rows, 'coordinate')} to ${basis.cols}, with the ${counted(modes, 'mode')} up to ${top}`;
  if (sampledError === undefined) return `${sizes}.`;
  const tested = counted(sampledFrequencies.length, 'test frequency', 'test frequencies');
  return `${sizes}; between them the response is off by up to ${formatNumber(100 * sampledError, 2)} % at ${tested}.`;
}

function shapesFigure({ model, basis }: ReducedStructure, full: SecondOrderModel): Shapes {
  const labels = model.coordinateNames!.slice(0, shapesThatFit(basis.rows));
  return {
    type: 'shapes',
    id: 'mode-shapes',
    title: 'Shapes of the reduced coordinates',
    coordinateNames: full.coordinateNames,
    geometry: full.geometry,
    modes: labels.map((label, j) => ({ label, shapes: [{ name: 'Shape', re: column(basis, j).slice() }] })),
  };
}

function coordinateTable({ model, modes, naturalFrequencies, basis }: ReducedStructure): Table {
  const note = 'A residual vector stands in for all higher modes; its frequency is not one of the structure.';
  return {
    id: 'coordinates',
    title: 'Reduced coordinates',
    columns: [{ label: 'Coordinate' }, { label: 'Frequency', unit: 'rad/s' }],
    rows: model.coordinateNames!.map((name, k) => [name, naturalFrequencies[k]]),
    note: basis.cols > modes ? note : undefined,
    selects: 'mode-shapes',
  };
}

/** None if the response was not tested, or if every kept mode is rigid or buckled. */
function responseFigures(
  { model, modes, naturalFrequencies, sampledFrequencies }: ReducedStructure,
  full: FullStructure,
): Plot[] {
  const top = naturalFrequencies[modes - 1];
  if (!sampledFrequencies || top <= 0) return [];
  const tested: BodeCurve = {
    name: 'Full',
    frequencies: Float64Array.from(sampledFrequencies),
    response: full.response(sampledFrequencies),
    style: 'circles',
  };
  const firstTested = sampledFrequencies.find((w) => w > 0)!;
  const lowest = naturalFrequencies.find((w) => w > 1e-3 * firstTested) ?? firstTested;
  const [curve] = bodeCurves([{ name: 'Reduced', model }], [Math.min(lowest, firstTested) / 3, 1.5 * top]);
  const error: BodeCurve = { ...errorCurve(tested, model), style: 'points' };
  return [bodeFigure([curve, tested, error], model, 'Reduced model, and the full model at the test frequencies')];
}

export function presentStructure(fields: ReducedStructure, full: FullStructure): View {
  const { modes, naturalFrequencies, basis } = fields;
  return {
    summary: summarize(fields),
    values: [
      { label: 'Modes', value: modes },
      { label: 'Residual vectors', value: basis.cols - modes },
      { label: 'Highest kept frequency', value: naturalFrequencies[modes - 1], unit: 'rad/s' },
    ],
    figures: [...responseFigures(fields, full), shapesFigure(fields, full.model)],
    tables: [coordinateTable(fields)],
  };
}
