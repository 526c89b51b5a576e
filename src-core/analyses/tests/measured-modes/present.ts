import { counted, formatFrequency } from '../../../base/format';
import type { HeatMap, Shapes, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { toRows } from '../../../linalg/matrix';
import type { ComplexMatrix } from '../../../linalg/types';
import type { ModalDataModel } from '../../../models/modal-data';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import type { MeasuredModesFields } from './analysis';

/** @param X The shapes, in the order of the poles. */
export function presentModes(fields: MeasuredModesFields, X: ComplexMatrix, model: ModalDataModel): View {
  const { naturalFrequencies: frequencies, autoMac } = fields;
  const upper = fields.poles.map(({ re, im }) => ({ re, im: Math.abs(im) }));
  const shapes: Shapes = {
    type: 'shapes',
    id: 'mode-shapes',
    title: 'Mode shapes',
    coordinateNames: model.coordinateNames,
    geometry: model.geometry,
    modes: Array.from(frequencies, (frequency, j) => {
      const { re, im } = complexMatrix.column(X, j);
      return {
        label: `Mode ${j + 1}, ${formatFrequency(frequency)}`,
        shapes: [{ name: 'Measured', re: re.slice(), im: im.slice() }],
      };
    }),
  };
  const axis = { label: 'Mode', categories: upper.map((_, j) => String(j + 1)) };
  const likeness: HeatMap = {
    type: 'heat-map',
    id: 'auto-mac',
    title: 'Likeness of the shapes',
    caption: 'Off the diagonal, small values mean that the sensors tell the modes apart.',
    x: axis,
    y: axis,
    value: { label: 'MAC', min: 0, max: 1 },
    cells: toRows(autoMac),
  };
  const all = upper.flatMap((pole) => (pole.im > 0 ? [pole, { re: pole.re, im: -pole.im }] : [pole]));
  return {
    summary: `${counted(upper.length, 'measured mode')}; the lowest is at ${formatFrequency(frequencies[0])}.`,
    values: [
      { label: 'Modes', value: upper.length },
      { label: 'Lowest frequency', value: frequencies[0], unit: 'rad/s' },
      { label: 'Highest frequency', value: frequencies.at(-1)!, unit: 'rad/s' },
    ],
    figures: [shapes, ...(upper.length > 1 ? [likeness] : []), poleMap([rootSeries('Poles', all)])],
    tables: [{ ...poleTable('modes', 'Modes', upper), selects: shapes.id }],
  };
}
