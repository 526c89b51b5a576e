/** Bode figures, from a computed response or straight from models. */
import { LARGE_ORDER, LIMITS } from '../../base/limits';
import { onCommonBranch } from '../../figures/phase-branch';
import type { Plot, Series } from '../../figures/view';
import { isZero } from '../../linalg/operations';
import { isSparse, type ComplexTensor, type Tensor } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import type { DynamicModel } from '../../methods/dynamics/dynamic-model';
import { responseCurves } from '../../methods/dynamics/frequency/curves';
import { channelValues } from '../../methods/dynamics/frequency/evaluator';
import type { FrequencyRange, Plant } from '../../methods/dynamics/plant/plant';
import { rationalPlant } from '../../methods/dynamics/plant/rational-plant';
import { channelNames } from '../../models/labels';
import { channelDecibels, figureChannels } from './channels';

export interface BodeCurve {
  name: string;
  /** Rising. */
  frequencies: Float64Array;
  response: ComplexTensor;
  /** Without it the curve shows in the magnitude panel only. */
  phase?: Tensor;
  style?: Series['style'];
  muted?: boolean;
}

function vibrationOf(model: DynamicModel): Plot['vibration'] {
  if (model.kind !== 'second-order' || isZero(model.Cp) === isZero(model.Cv)) return undefined;
  return isZero(model.Cv) ? 'receptance' : 'mobility';
}

/** `model` gives the channels' names, and for a structure what its outputs are. */
export function bodeFigure(curves: readonly BodeCurve[], model: DynamicModel, title: string = 'Bode plot'): Plot {
  const [, outputs, inputs] = curves[0].response.shape;
  const channels = figureChannels(model, outputs, inputs);
  const magnitudes: Series[] = [];
  const phases: Series[] = [];
  for (const { name, frequencies, response, phase, style, muted } of curves) {
    const count = Math.min(channels?.length ?? 1, response.shape[1] * response.shape[2]);
    for (const channel of indices(count)) {
      const common = { name, x: frequencies, style, muted, channel: channels && channel };
      magnitudes.push({ ...common, y: channelDecibels(response, channel) });
      if (phase) phases.push({ ...common, y: channelValues(phase.shape, phase.data, channel) });
    }
  }
  return onCommonBranch({
    type: 'plot',
    id: 'bode',
    title,
    x: { label: 'Frequency', unit: 'rad/s', scale: 'log' },
    panels: [
      { y: { label: 'Magnitude', unit: 'dB' }, series: magnitudes },
      { y: { label: 'Phase', unit: '°' }, series: phases },
    ],
    channels,
    onlyChannel: channels ? undefined : channelNames(model, 1, 1)[0],
    vibration: vibrationOf(model),
  });
}

export interface NamedModel extends Pick<Series, 'name' | 'style' | 'muted'> {
  model: DynamicModel;
}

function plantForFigure(model: DynamicModel): Plant {
  // A model that is dense already gains nothing by being treated as large.
  const isDense = model.kind === 'state-space' && !isSparse(model.A);
  return rationalPlant(model, { largeAbove: isDense ? LIMITS.denseOrder : LARGE_ORDER });
}

/** The models over one range, which by default covers the roots of those that are not large. */
export function bodeCurves(models: readonly NamedModel[], range?: FrequencyRange): BodeCurve[] {
  const plants = models.map(({ model }) => plantForFigure(model));
  return responseCurves(plants, range).map((curve, k) => {
    const { name, style, muted } = models[k];
    return { name, style, muted, ...curve };
  });
}

/** The models must have inputs and outputs. The first one names the channels. */
export function compareBode(models: readonly NamedModel[], title?: string, range?: FrequencyRange): Plot {
  return bodeFigure(bodeCurves(models, range), models[0].model, title);
}
