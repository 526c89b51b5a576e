import { counted, formatFrequency, formatNumber } from '../../../base/format';
import type { View } from '../../../figures/view';
import * as dense from '../../../linalg/matrix';
import type { ComplexTensor } from '../../../linalg/types';
import type { StructureFields } from '../../../methods/reduction/second-order';
import type { SecondOrderModel } from '../../../models/second-order';
import { bodeCurves, bodeFigure } from '../../shared/bode';
import { errorCurve } from './present';

export function presentStructure(
  { model, modes, naturalFrequencies, basis, sampledError, sampledFrequencies }: StructureFields,
  response: ComplexTensor | undefined,
  full: SecondOrderModel,
): View {
  const top = naturalFrequencies[modes - 1];
  const view: View = {
    summary:
      `${counted(basis.rows, 'coordinate')} to ${basis.cols}, with the ${counted(modes, 'mode')} up to ${formatFrequency(top)}` +
      `${sampledError === undefined ? '' : `; between them the response is off by up to ${formatNumber(100 * sampledError, 2)} % at ${counted(sampledFrequencies!.length, 'test frequency', 'test frequencies')}`}.`,
    values: [
      { label: 'Modes', value: modes },
      { label: 'Residual vectors', value: basis.cols - modes },
      { label: 'Highest kept frequency', value: top, unit: 'rad/s' },
    ],
    figures: [
      {
        type: 'shapes',
        id: 'mode-shapes',
        title: 'Shapes of the reduced coordinates',
        coordinateNames: full.coordinateNames,
        geometry: full.geometry,
        modes: model
          .coordinateNames!.slice(0, Math.max(1, Math.floor(2e6 / basis.rows)))
          .map((label, j) => ({ label, shapes: [{ name: 'Shape', re: dense.column(basis, j).slice() }] })),
      },
    ],
    tables: [
      {
        id: 'coordinates',
        title: 'Reduced coordinates',
        columns: [{ label: 'Coordinate' }, { label: 'Frequency', unit: 'rad/s' }],
        rows: model.coordinateNames!.map((name, k) => [name, naturalFrequencies[k]]),
        note:
          basis.cols > modes
            ? 'A residual vector stands in for all higher modes; its frequency is not one of the structure.'
            : undefined,
        selects: 'mode-shapes',
      },
    ],
  };
  if (!response || !sampledFrequencies || top <= 0) return view;
  const tested = {
    name: 'Full',
    frequencies: Float64Array.from(sampledFrequencies),
    response,
    style: 'circles' as const,
  };
  const firstTested = sampledFrequencies.find((w) => w > 0)!;
  const lowest = naturalFrequencies.find((w) => w > 1e-3 * firstTested) ?? firstTested;
  const [curve] = bodeCurves([{ name: 'Reduced', model }], [Math.min(lowest, firstTested) / 3, 1.5 * top]);
  return {
    ...view,
    figures: [
      bodeFigure(
        [curve, tested, { ...errorCurve(tested, model), style: 'points' }],
        model,
        'Reduced model, and the full model at the test frequencies',
      ),
      ...view.figures,
    ],
  };
}
