/** Figures of outputs against time, from a computed response or straight from models. */
import type { Plot, Series } from '../../figures/view';
import type { Tensor } from '../../linalg/types';
import { indices } from '../../linalg/vector';
import { sampleTimeOf, sizesOf } from '../../methods/dynamics/dynamic-model';
import { channelValues } from '../../methods/dynamics/frequency/evaluator';
import { comparableCurves } from '../../methods/dynamics/time/time-response';
import type { NamedModel } from './bode';
import { figureChannels } from './channels';

export interface TimeCurve extends Pick<Series, 'name' | 'style' | 'muted'> {
  times: Float64Array;
  /** The time is the first index. */
  outputs: Tensor;
}

/** `channels` names the outputs, or the input-output pairs, if there are several. */
export function timeFigure(
  id: string,
  title: string,
  curves: readonly TimeCurve[],
  channels?: string[],
  unit?: string,
): Plot {
  const series = curves.flatMap(({ times, outputs, ...look }) =>
    indices(channels?.length ?? 1).map((channel) => ({
      ...look,
      x: times,
      y: channelValues(outputs.shape, outputs.data, channel),
      channel: channels && channel,
    })),
  );
  return {
    type: 'plot',
    id,
    title,
    x: { label: 'Time', unit: 's' },
    panels: [{ y: { label: 'Output', unit }, series }],
    channels,
  };
}

/** The outputs' unit, if they share one. */
export function commonUnit(units: readonly string[] | undefined): string | undefined {
  return units?.every((unit) => unit === units[0]) ? units[0] || undefined : undefined;
}

const TITLES = { step: 'Step response', impulse: 'Impulse response' };

/**
 * The step or impulse responses of models with the same inputs and outputs. The first one names the
 * channels.
 */
export function compareInTime(
  signal: 'step' | 'impulse',
  models: readonly NamedModel[],
  title: string = TITLES[signal],
  isDraft?: boolean,
): Plot {
  const bare = models.map(({ model }) => model);
  const curves = comparableCurves(signal, bare, isDraft).map(({ times, outputs }, k): TimeCurve => {
    const { model, ...look } = models[k];
    const usualStyle = sampleTimeOf(model) ? 'steps' : 'line';
    return { ...look, style: look.style ?? usualStyle, times, outputs };
  });
  const [first] = bare;
  const { outputs, inputs } = sizesOf(first);
  return timeFigure(signal, title, curves, figureChannels(first, outputs, inputs), commonUnit(first.outputUnits));
}
