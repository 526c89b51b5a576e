/** Figures of outputs against time, from a computed response or straight from models. */
import type { Plot, Series } from '../../figures/view';
import { eigenvalues } from '../../linalg/eigen';
import type { Tensor } from '../../linalg/types';
import { indices, maximum, minimum } from '../../linalg/vector';
import { balancedForm } from '../../methods/dynamics/realization/balanced-form';
import { instability } from '../../methods/dynamics/roots/poles';
import { drawCurve, impulseMotion, naturalDuration, stepMotion } from '../../methods/dynamics/time/curve';
import { channelValues, figureChannels, type NamedModel } from './bode';

export interface TimeCurve extends Pick<Series, 'name' | 'style' | 'muted'> {
  times: Float64Array;
  /** The time is the first index. */
  outputs: Tensor;
}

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

/** Radians a step in a draft: eight samples to a period of the fastest mode. */
const DRAFT_RESOLUTION = 0.8;

/**
 * The step or impulse responses of models with the same inputs and outputs, over the time that the stable ones need.
 * A growing response stops early, so that it does not flatten the others.
 */
export function compareInTime(
  signal: 'step' | 'impulse',
  models: readonly NamedModel[],
  title?: string,
  isDraft?: boolean,
): Plot {
  const parts = models.map(({ model, ...look }) => {
    const system = balancedForm(model);
    const poles = eigenvalues(system.A);
    const grows = poles.some((pole) => instability(pole, system.dt) > 1e-7 * (Math.hypot(pole.re, pole.im) || 1));
    return { look, system, poles, grows, duration: naturalDuration(poles, system.dt) };
  });
  const durations = parts.filter(({ grows }) => !grows).map(({ duration }) => duration);
  // A much slower response would squeeze the quickest into the axis.
  const end = Math.min(maximum(durations), 4 * minimum(durations));
  const curves = parts.map(({ look, system, poles, grows, duration }): TimeCurve => {
    const motion = (signal === 'step' ? stepMotion : impulseMotion)(system, poles);
    const { times, outputs } = drawCurve(
      isDraft ? { ...motion, resolution: DRAFT_RESOLUTION } : motion,
      durations.length === 0 ? duration : grows ? Math.min(end, 0.4 * duration) : end,
      6000,
    );
    return { ...look, style: look.style ?? (system.dt ? 'steps' : 'line'), times, outputs };
  });
  const { model } = models[0];
  const channels = figureChannels(model, parts[0].system.C.rows, parts[0].system.B.cols);
  return timeFigure(
    signal,
    title ?? (signal === 'step' ? 'Step response' : 'Impulse response'),
    curves,
    channels,
    commonUnit(model.outputUnits),
  );
}
