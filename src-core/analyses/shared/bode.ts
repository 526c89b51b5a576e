/** Bode figures, from a computed response or straight from models. */
import { LARGE_ORDER, LIMITS } from '../../base/limits';
import { onCommonBranch } from '../../figures/phase-branch';
import type { Plot, Series } from '../../figures/view';
import { isZero } from '../../linalg/operations';
import { isSparse, type ComplexTensor, type Tensor } from '../../linalg/types';
import { indices, maximum, minimum, vectorOf } from '../../linalg/vector';
import type { DynamicModel } from '../../methods/dynamics/dynamic-model';
import { automaticRange, automaticSweep } from '../../methods/dynamics/frequency/grid';
import { createPlant } from '../../methods/dynamics/plant/rational-plant';
import { channelNames } from '../../models/labels';

/** A figure holds this many input-output pairs, the first ones. The result's fields hold them all. */
export const MAX_CHANNELS = 100;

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

/** One channel of a tensor whose first index is the frequency or the time. */
export function channelValues(shape: readonly number[], values: Float64Array, channel: number): Float64Array {
  const channels = values.length / shape[0];
  return vectorOf(shape[0], (k) => values[k * channels + channel]);
}

export function decibels({ shape, re, im }: ComplexTensor, channel: number): Float64Array {
  const imaginary = channelValues(shape, im, channel);
  return channelValues(shape, re, channel).map((real, k) => 20 * Math.log10(Math.hypot(real, imaginary[k])));
}

/** The names for a figure's channel picker; none for a single channel. */
export function figureChannels(model: DynamicModel, outputs: number, inputs: number): string[] | undefined {
  return outputs * inputs > 1
    ? channelNames(model, Math.min(outputs, MAX_CHANNELS), inputs).slice(0, MAX_CHANNELS)
    : undefined;
}

function vibrationOf(model: DynamicModel): Plot['vibration'] {
  if (model.kind !== 'second-order' || isZero(model.Cp) === isZero(model.Cv)) return undefined;
  return isZero(model.Cv) ? 'receptance' : 'mobility';
}

/** `model` gives the channels' names, and for a structure what its outputs are. */
export function bodeFigure(curves: readonly BodeCurve[], model: DynamicModel, title: string = 'Bode plot'): Plot {
  const [, outputs, inputs] = curves[0].response.shape;
  const channels = figureChannels(model, outputs, inputs);
  const series = (values: (curve: BodeCurve, channel: number) => Float64Array | undefined): Series[] =>
    curves.flatMap((curve) => {
      const count = Math.min(channels?.length ?? 1, curve.response.shape[1] * curve.response.shape[2]);
      return indices(count).flatMap((channel) => {
        const y = values(curve, channel);
        return y
          ? [
              {
                name: curve.name,
                x: curve.frequencies,
                y,
                style: curve.style,
                muted: curve.muted,
                channel: channels && channel,
              },
            ]
          : [];
      });
    });
  return onCommonBranch({
    type: 'plot',
    id: 'bode',
    title,
    x: { label: 'Frequency', unit: 'rad/s', scale: 'log' },
    panels: [
      { y: { label: 'Magnitude', unit: 'dB' }, series: series(({ response }, channel) => decibels(response, channel)) },
      {
        y: { label: 'Phase', unit: '°' },
        series: series(({ phase }, channel) => phase && channelValues(phase.shape, phase.data, channel)),
      },
    ],
    channels,
    onlyChannel: channels ? undefined : channelNames(model, 1, 1)[0],
    vibration: vibrationOf(model),
  });
}

export interface NamedModel extends Pick<Series, 'name' | 'style' | 'muted'> {
  model: DynamicModel;
}

/** Enough for a figure, and a third of the work of a full grid. */
const FIGURE_POINTS = 2000;

/**
 * Each model on its own automatic grid over one common range, which by default covers the roots of those that are not
 * large. A sampled model stops at its Nyquist frequency.
 */
export function bodeCurves(models: readonly NamedModel[], range?: [number, number]): BodeCurve[] {
  // A model that is dense already gains nothing by being treated as large.
  const isDense = (model: DynamicModel): boolean => model.kind === 'state-space' && !isSparse(model.A);
  const plants = models.map(({ model }) => createPlant(model, isDense(model) ? LIMITS.denseOrder : LARGE_ORDER));
  const evaluators = plants.map((plant) => plant.quickest());
  const ranges = plants
    .filter((plant) => plant.roots().some(({ poles, zeros }) => poles.length + zeros.length > 0))
    .map((plant) => automaticRange(plant.roots(), plant.dt));
  const [from, to] =
    range ?? (ranges.length > 0 ? [minimum(ranges.flat()), maximum(ranges.flat())] : automaticRange([], plants[0].dt));
  return plants.map((plant, k) => {
    const top = Math.min(to, plant.dt ? Math.PI / plant.dt : Infinity);
    const { frequencies, response } = automaticSweep(
      evaluators[k],
      [Math.min(from, top / 10), top],
      plant.roots(),
      plant.dt,
      FIGURE_POINTS,
    );
    const { name, style, muted } = models[k];
    return { name, style, muted, frequencies, response, phase: plant.phase(frequencies, response) };
  });
}

/** The models must have inputs and outputs. The first one names the channels. */
export function compareBode(models: readonly NamedModel[], title?: string, range?: [number, number]): Plot {
  return bodeFigure(bodeCurves(models, range), models[0].model, title);
}
