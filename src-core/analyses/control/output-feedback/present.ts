import { counted, formatNumber } from '../../../base/format';
import type { Plot, View } from '../../../figures/view';
import { frobeniusNorm } from '../../../linalg/matrix';
import type { Complex, Matrix } from '../../../linalg/types';
import { inputName, outputName } from '../../../models/labels';
import type { StateSpaceModel } from '../../../models/state-space';
import { matrixTable } from '../../shared/matrix-table';
import { poleMap, rootSeries } from '../../shared/pole-map';

export interface Design {
  K: Matrix;
  poles: Complex[];
  poleError: number;
}

/** `designs` rise in the size of their gains. */
export function presentGains(
  designs: Design[],
  complexCount: number,
  openLoop: Complex[],
  wanted: Complex[],
  model: StateSpaceModel,
): View {
  const norms = designs.map(({ K }) => frobeniusNorm(K));
  const sizes: Plot = {
    type: 'plot',
    id: 'gain-norms',
    title: 'Sizes of the gains',
    caption: 'All give the same poles. A smaller gain asks less of the actuators and passes on less noise.',
    x: { label: 'Gain', categories: designs.map((_, k) => String(k + 1)) },
    panels: [
      { y: { label: 'Norm', min: 0 }, series: [{ name: 'Norm', style: 'bars', x: norms.map((_, k) => k), y: norms }] },
    ],
  };
  const poles = [
    rootSeries('Open loop', openLoop, 'crosses', true),
    rootSeries('Wanted', wanted, 'circles'),
    rootSeries(
      'Achieved',
      designs.flatMap((design) => design.poles),
    ),
  ];
  const overview = {
    id: 'gains',
    title: 'Real gains',
    columns: [{ label: 'Gain' }, { label: 'Norm' }, { label: 'Pole error' }],
    rows: designs.map(({ poleError }, k) => [k + 1, norms[k], poleError]),
  };
  const matrices = designs.map(({ K }, k) =>
    matrixTable(
      `gain-${k + 1}`,
      `Gain ${k + 1}, for u = -Ky`,
      K,
      'Input',
      (i) => inputName(model, i),
      (j) => outputName(model, j),
    ),
  );
  return {
    summary:
      designs.length === 0
        ? `No real gain places these poles; the equations have ${counted(complexCount, 'complex solution')}.`
        : `${counted(designs.length, 'real gain places', 'real gains place')} the poles. The smallest has the norm ${formatNumber(norms[0])}.`,
    values: [
      { label: 'Real gains', value: designs.length },
      { label: 'Gains, real or complex', value: complexCount },
    ],
    figures: [poleMap(poles, model.dt), ...(designs.length > 0 ? [sizes] : [])],
    tables: designs.length > 0 ? [overview, ...matrices] : [],
  };
}
