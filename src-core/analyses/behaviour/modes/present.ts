import { counted, formatFrequency, formatNumber } from '../../../base/format';
import type { KeyValue, Shapes, View } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { indexOfMinimum } from '../../../linalg/vector';
import { sampleTimeOf, type DynamicModel } from '../../../methods/dynamics/dynamic-model';
import { withConjugates } from '../../../methods/dynamics/roots/poles';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import { shapesThatFit } from '../../shared/shape-limit';
import type { ModesFields } from './results';

/** A damping ratio below this is rounding, and is shown as 0. */
const NEGLIGIBLE_DAMPING = 1e-11;

/** None for a transfer function, or for a model without modes. */
function shapesFigures({ shapes, naturalFrequencies }: ModesFields, model: DynamicModel): Shapes[] {
  if (!shapes || shapes.cols === 0 || model.kind === 'transfer-function') return [];
  const X = complexMatrix.from(shapes);
  const shown = naturalFrequencies.subarray(0, shapesThatFit(X.rows));
  const modes = Array.from(shown, (frequency, j) => {
    const { re, im } = complexMatrix.column(X, j);
    return {
      label: `Mode ${j + 1}, ${formatFrequency(frequency)}`,
      shapes: [{ name: 'Shape', re: re.slice(), im: 'im' in shapes ? im.slice() : undefined }],
    };
  });
  const { coordinateNames } = model;
  const geometry = model.kind === 'second-order' ? model.geometry : undefined;
  return [{ type: 'shapes', id: 'mode-shapes', title: 'Mode shapes', coordinateNames, geometry, modes }];
}

function headline({
  poles,
  naturalFrequencies,
  dampingRatios,
  rigidBodyModes,
}: ModesFields): Pick<View, 'summary' | 'values'> {
  const values: KeyValue[] = [{ label: 'Modes', value: poles.length }];
  let summary = poles.length === 0 ? 'The model has no modes' : counted(poles.length, 'mode');
  if (rigidBodyModes) {
    summary += `, of which ${rigidBodyModes} rigid-body`;
    values.push({ label: 'Rigid-body modes', value: rigidBodyModes });
  }
  const first = naturalFrequencies.findIndex((frequency) => frequency > 0);
  if (first >= 0) {
    const least = first + indexOfMinimum(dampingRatios.subarray(first));
    const percent = Math.abs(dampingRatios[least]) < NEGLIGIBLE_DAMPING ? 0 : 100 * dampingRatios[least];
    summary += `; the lowest${first > 0 ? ' above zero' : ''} is at ${formatFrequency(naturalFrequencies[first])}`;
    if (percent !== 0) summary += `, and the least damping is ${formatNumber(percent, 3)} % (mode ${least + 1})`;
    values.push(
      { label: 'Lowest frequency', value: naturalFrequencies[first], unit: 'rad/s' },
      { label: 'Highest frequency', value: naturalFrequencies[poles.length - 1], unit: 'rad/s' },
      { label: 'Least damping', value: percent, unit: '%' },
    );
  }
  return { summary: `${summary}.`, values };
}

export function presentModes(fields: ModesFields, model: DynamicModel): View {
  const dt = sampleTimeOf(model);
  const shapes = shapesFigures(fields, model);
  const map = poleMap([rootSeries('Poles', withConjugates(fields.poles))], dt);
  return {
    ...headline(fields),
    figures: model.kind === 'second-order' ? [...shapes, map] : [map, ...shapes],
    tables: [{ ...poleTable('modes', 'Modes', fields.poles, dt), selects: shapes[0]?.id }],
  };
}
