import { overlayFigures } from '../../../figures/overlay';
import type { Figure, Plot, Series } from '../../../figures/view';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { indices } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import type { SecondOrderModel } from '../../../models/second-order';
import { compareBode } from '../../shared/bode';
import { measuredBode } from '../shared/measured-bode';

/** The figure begins by this factor below the lowest measured mode. */
const LEAD_IN = 3;

function asDots(bode: Plot): Plot {
  const toDots = (curve: Series): Series => ({ ...curve, style: 'dots' });
  return {
    ...bode,
    panels: bode.panels.map(({ y, series }) => ({ y, series: series.map(toDots) })),
  };
}

/**
 * The measured points and the models' curves; no figure if too few points lie about the measured
 * modes.
 */
export function responseFigure(
  test: MeasuredResponseModel,
  lowestFrequency: number,
  models: { name: string; model: SecondOrderModel }[],
): Figure[] {
  const shown = indices(test.frequencies.length).filter((k) => test.frequencies[k] > lowestFrequency / LEAD_IN);
  if (shown.length < 2) return [];
  const frequencies = Float64Array.from(shown, (k) => test.frequencies[k]);
  const responses = complexMatrix.select(test.responses, shown, null);
  const points = {
    name: 'Measured',
    figure: asDots(measuredBode({ ...test, frequencies, responses })),
  };
  const curves = models.map(({ name, model }) => ({
    name,
    figure: compareBode([{ name, model }], undefined, [frequencies[0], frequencies.at(-1)!]),
  }));
  const overlay = overlayFigures([points, ...curves]);
  if (!overlay) return [];
  return [
    {
      ...overlay,
      id: 'responses',
      title: 'Model and test',
      caption: 'The responses were not fitted.',
    },
  ];
}
