/** The input-output pairs of a response, as figures show them. */
import type { ComplexTensor } from '../../linalg/types';
import type { DynamicModel } from '../../methods/dynamics/dynamic-model';
import { channelValues } from '../../methods/dynamics/frequency/evaluator';
import { channelNames } from '../../models/labels';

/** A figure holds this many input-output pairs, the first ones. The result's fields hold them all. */
export const MAX_CHANNELS = 100;

export const toDecibels = (ratio: number): number => 20 * Math.log10(ratio);

/** The magnitude of one channel at each frequency. */
export function channelDecibels({ shape, re, im }: ComplexTensor, channel: number): Float64Array {
  const imaginary = channelValues(shape, im, channel);
  return channelValues(shape, re, channel).map((real, k) => toDecibels(Math.hypot(real, imaginary[k])));
}

/** The names for a figure's channel picker; none for a single channel. */
export function figureChannels(model: DynamicModel, outputs: number, inputs: number): string[] | undefined {
  if (outputs * inputs <= 1) return undefined;
  return channelNames(model, Math.min(outputs, MAX_CHANNELS), inputs).slice(0, MAX_CHANNELS);
}
