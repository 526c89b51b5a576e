import { counted, formatFrequency, formatNumber } from '../../../base/format';
import type { Figure, KeyValue, Shapes, View } from '../../../figures/view';
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { indexOfMinimum } from '../../../linalg/vector';
import type { DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import type { ModesFields } from './analysis';

/** Numbers that the shapes figure may hold; the result's fields hold every shape. */
const MAX_SHAPE_ENTRIES = 2_000_000;

function shapesFigure({ shapes, naturalFrequencies }: ModesFields, model: DynamicModel): Shapes[] {
  if (!shapes || shapes.cols === 0 || model.kind === 'transfer-function') return [];
  const X = complexMatrix.from(shapes);
  const shown = Array.from(naturalFrequencies.subarray(0, Math.max(1, Math.floor(MAX_SHAPE_ENTRIES / X.rows))));
  const modes = shown.map((frequency, j) => {
    const { re, im } = complexMatrix.column(X, j);
    return {
      label: `Mode ${j + 1}, ${formatFrequency(frequency)}`,
      shapes: [{ name: 'Shape', re: re.slice(), im: 'im' in shapes ? im.slice() : undefined }],
    };
  });
  const geometry = model.kind === 'second-order' ? model.geometry : undefined;
  return [
    {
      type: 'shapes',
      id: 'mode-shapes',
      title: 'Mode shapes',
      coordinateNames: model.coordinateNames,
      geometry,
      modes,
    },
  ];
}

export function presentModes(fields: ModesFields, model: DynamicModel): View {
  const { poles, naturalFrequencies: frequencies, dampingRatios, rigidBodyModes } = fields;
  const dt = model.kind === 'second-order' ? undefined : model.dt;
  const first = frequencies.findIndex((frequency) => frequency > 0);
  const values: KeyValue[] = [{ label: 'Modes', value: poles.length }];
  let summary = poles.length === 0 ? 'The model has no modes' : counted(poles.length, 'mode');
  if (rigidBodyModes) {
    summary += `, of which ${rigidBodyModes} rigid-body`;
    values.push({ label: 'Rigid-body modes', value: rigidBodyModes });
  }
  if (first >= 0) {
    const least = first + indexOfMinimum(dampingRatios.subarray(first));
    const percent = Math.abs(dampingRatios[least]) < 1e-11 ? 0 : 100 * dampingRatios[least];
    summary += `; the lowest${first > 0 ? ' above zero' : ''} is at ${formatFrequency(frequencies[first])}`;
    if (percent !== 0) summary += `, and the least damping is ${formatNumber(percent, 3)} % (mode ${least + 1})`;
    values.push(
      { label: 'Lowest frequency', value: frequencies[first], unit: 'rad/s' },
      { label: 'Highest frequency', value: frequencies[frequencies.length - 1], unit: 'rad/s' },
      { label: 'Least damping', value: percent, unit: '%' },
    );
  }
  const all = poles.flatMap((pole) => (pole.im > 0 ? [pole, complex.conjugate(pole)] : [pole]));
  const shapes = shapesFigure(fields, model);
  const map = poleMap([rootSeries('Poles', all)], dt);
  const figures: Figure[] = model.kind === 'second-order' ? [...shapes, map] : [map, ...shapes];
  return {
    summary: `${summary}.`,
    values,
    figures,
    tables: [{ ...poleTable('modes', 'Modes', poles, dt), selects: shapes[0]?.id }],
  };
}
