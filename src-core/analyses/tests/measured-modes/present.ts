import { counted, formatFrequency } from '../../../base/format';
import type { HeatMap, Shapes, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { toRows } from '../../../linalg/matrix';
import type { ComplexMatrix, Matrix } from '../../../linalg/types';
import { indices } from '../../../linalg/vector';
import type { ModalDataModel } from '../../../models/modal-data';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import type { MeasuredModesFields } from './results';

function shapeFigure(frequencies: Float64Array, shapes: ComplexMatrix, model: ModalDataModel): Shapes {
  const { coordinateNames, geometry } = model;
  const modes = Array.from(frequencies, (frequency, j) => {
    const { re, im } = complexMatrix.column(shapes, j);
    return {
      label: `Mode ${j + 1}, ${formatFrequency(frequency)}`,
      shapes: [{ name: 'Measured', re: re.slice(), im: im.slice() }],
    };
  });
  return {
    type: 'shapes',
    id: 'mode-shapes',
    title: 'Mode shapes',
    coordinateNames,
    geometry,
    modes,
  };
}

function autoMacFigure(autoMac: Matrix): HeatMap {
  const axis = { label: 'Mode', categories: indices(autoMac.rows).map((j) => String(j + 1)) };
  return {
    type: 'heat-map',
    id: 'auto-mac',
    title: 'Likeness of the shapes',
    caption: 'Off the diagonal, small values mean that the sensors tell the modes apart.',
    x: axis,
    y: axis,
    value: { label: 'MAC', min: 0, max: 1 },
    cells: toRows(autoMac),
  };
}

/** @param shapes In the order of the poles. */
export function presentModes(fields: MeasuredModesFields, shapes: ComplexMatrix, model: ModalDataModel): View {
  const { poles, naturalFrequencies: frequencies, autoMac } = fields;
  const upperPoles = poles.map(({ re, im }) => ({ re, im: Math.abs(im) }));
  const allPoles = upperPoles.flatMap((pole) => (pole.im > 0 ? [pole, complex.conjugate(pole)] : [pole]));
  const modeShapes = shapeFigure(frequencies, shapes, model);
  const likeness = poles.length > 1 ? [autoMacFigure(autoMac)] : [];
  return {
    summary: `${counted(poles.length, 'measured mode')}; the lowest is at ${formatFrequency(frequencies[0])}.`,
    values: [
      { label: 'Modes', value: poles.length },
      { label: 'Lowest frequency', value: frequencies[0], unit: 'rad/s' },
      { label: 'Highest frequency', value: frequencies.at(-1)!, unit: 'rad/s' },
    ],
    figures: [modeShapes, ...likeness, poleMap([rootSeries('Poles', allPoles)])],
    tables: [{ ...poleTable('modes', 'Modes', upperPoles), selects: modeShapes.id }],
  };
}
